resources: [../../../template]
components: [../../../components/delivers] # for alerts and single sign-on
nameSuffix: -admin
labels: [{pairs: {app.kubernetes.io/component: admin}, includeSelectors: true}]
