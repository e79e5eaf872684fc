"""k8s/, rendered through the overlay that docs/kubernetes.md tells an SRE to write."""

import copy
import json
import re
import shutil

import httpx
import pytest
import yaml

from goldenhour import catalogue
from goldenhour.isolation.credentials import role_of
from goldenhour.provision.kubernetes import NATS_HOSTS
from goldenhour_chassis.config import Config
from goldenhour_chassis.names import schema_of
from tests.deploy.api_server import api_server, apply
from tests.deploy.pods import DATABASE_HOST, Ingress, Objects, play_the_operator
from tests.deploy.rehearsal import (
    Rehearsal,
    assert_a_call_is_taken_and_the_centre_beats,
    assert_a_card_arrives,
    assert_patients_are_admitted_and_the_gateway_hears,
)
from tests.deploy.tools import image, output_of, tool
from tests.support.install import Site, goldenhour
from tests.support.outside import CHECKOUT, require
from tests.support.waiting import eventually


@pytest.fixture(scope="module")
async def rendered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kubernetes")
    shutil.copytree(CHECKOUT / "k8s", folder / "k8s", ignore=shutil.ignore_patterns("ours"))
    done = await goldenhour("provision", "kubernetes", folder / "secrets", "--name", "sor.hospital.example")
    assert done.returncode == 0, done.stderr
    secrets = json.loads((folder / "secrets/kubernetes-secrets.json").read_text())["items"]
    overlay = re.search(r"```yaml\n(.+?)```", (CHECKOUT / "docs/kubernetes.md").read_text(), re.S)[1]
    ours, forms = folder / "k8s/overlays/ours", {}
    ours.mkdir()
    for form, path in (("base", "../../base"), ("small", "../small")):
        (ours / "kustomization.yaml").write_text(overlay.replace("[../../base]", f"[{path}]"))
        forms[form] = Objects([*secrets, *yaml.safe_load_all(await output_of(await tool("kustomize"), "build", ours))])
    return forms


def test_every_service_has_its_deployment_budget_autoscaler_role_and_paths(rendered):
    base = rendered["base"]
    names = {f"goldenhour-{name}" for name in ("web", *catalogue.NAMES)}

    assert set(base.of("Deployment")) == set(base.of("HorizontalPodAutoscaler")) == names
    for name in names:
        assert base.selected_by(base.of("Service")[name]["spec"]["selector"]) == {name}
        assert base.selected_by(base.of("PodDisruptionBudget")[name]["spec"]["selector"]["matchLabels"]) == {name}
        assert base.of("HorizontalPodAutoscaler")[name]["spec"]["scaleTargetRef"]["name"] == name
    paths = {prefix[:-1]: f"goldenhour-{each.name}" for each in catalogue.load() for prefix in each.prefixes}
    assert base.routes() == paths | {"/": "goldenhour-web"}
    schemas = {each["name"]: each["owner"] for each in base.of("Database")["goldenhour"]["spec"]["schemas"]}
    assert schemas == {schema_of(name): role_of(name) for name in catalogue.WITH_DATABASE}


def test_the_database_takes_every_connection_of_every_replica_at_full_scale_during_an_update(rendered):
    base = rendered["base"]
    scalers = base.of("HorizontalPodAutoscaler")
    replicas = sum(scalers[f"goldenhour-{name}"]["spec"]["maxReplicas"] + 1 for name in catalogue.WITH_DATABASE)
    limit = int(base.of("Cluster")["goldenhour-db"]["spec"]["postgresql"]["parameters"]["max_connections"])

    assert replicas * Config.model_fields["database_connections"].default <= limit - 20  # the operator's and people's


def test_only_senders_may_call_out_and_monitors_reach_the_reader_with_their_own_address(rendered):
    senders = {f"goldenhour-{name}" for name in catalogue.CALLING_OUT}
    everything = {"goldenhour-all"}
    for form, callers, readers in (
        ("base", senders, {"goldenhour-monitor-reader"}),
        ("small", everything, everything),
    ):
        objects = rendered[form]
        policies = {name: item["spec"] for name, item in objects.of("NetworkPolicy").items()}
        monitors = objects.of("Service")["goldenhour-monitors"]["spec"]

        assert objects.selected_by(policies["goldenhour-destinations"]["podSelector"]["matchLabels"]) == callers
        assert objects.selected_by(policies["goldenhour-monitors"]["podSelector"]["matchLabels"]) == readers
        assert objects.selected_by(monitors["selector"]) == readers
        assert (monitors["externalTrafficPolicy"], monitors["sessionAffinity"]) == ("Local", "ClientIP")
        admitted = policies["goldenhour-monitors"]["ingress"][0]["from"]
        assert monitors["loadBalancerSourceRanges"] == [each["ipBlock"]["cidr"] for each in admitted]
    assert re.fullmatch(r"[1-9]\d*:[1-9]\d*", image()["user"])  # runAsNonRoot cannot check a name


def test_only_the_named_network_reaches_the_adt_ports_and_their_pods_have_the_tls_folder(rendered):
    for form, listener in (("base", "goldenhour-bed-status"), ("small", "goldenhour-all")):
        objects = rendered[form]
        service, policy = (objects.of(kind)["goldenhour-adt"]["spec"] for kind in ("Service", "NetworkPolicy"))
        (rule,) = policy["ingress"]
        (container,) = objects.of("Deployment")[listener]["spec"]["template"]["spec"]["containers"]

        assert objects.selected_by(service["selector"]) == {listener}
        assert objects.selected_by(policy["podSelector"]["matchLabels"]) == {listener}
        assert (
            service["loadBalancerSourceRanges"] == [it["ipBlock"]["cidr"] for it in rule["from"]] == ["10.20.40.5/32"]
        )
        (ports,) = rule["ports"]
        assert [each["port"] for each in service["ports"]] == list(range(ports["port"], ports["endPort"] + 1))
        assert str(Config.model_fields["monitor_tls_folder"].default) in [
            it["mountPath"] for it in container["volumeMounts"]
        ]


async def test_the_backlog_counts_each_waiting_item_once_and_none_for_a_destination_that_is_down(rendered, tmp_path):
    require(shutil.which("promtool"), "needs promtool")
    (rule,) = yaml.safe_load((CHECKOUT / "k8s/monitoring/adapter.yaml").read_text())["rules"]["external"]
    series = {}
    for replica in "ab":
        series[f'goldenhour_documents_waiting{{deployment="goldenhour-pdf-render",instance="{replica}"}}'] = 30
        for destination, state, waiting in (("rest", "ok", 200), ("csv", "ok", 50), ("soap", "down", 9000)):
            link = f'deployment="goldenhour-his-exporter",instance="{replica}",site="city",destination="{destination}"'
            series[f'goldenhour_link_state{{{link},state="{state}"}}'] = 1
            series[f'goldenhour_deliveries{{{link},state="waiting"}}'] = waiting
            series[f'goldenhour_deliveries{{{link},state="parked"}}'] = 7000
    checks = []
    for service, backlog in (("pdf-render", 30), ("his-exporter", 250), ("warehouse-exporter", 0)):
        autoscaler = rendered["base"].of("HorizontalPodAutoscaler")[f"goldenhour-{service}"]
        metric = autoscaler["spec"]["metrics"][-1]["external"]["metric"]
        assert metric["name"] == rule["name"]["as"]
        matchers = ",".join(f'{label}="{value}"' for label, value in metric["selector"]["matchLabels"].items())
        query = rule["metricsQuery"].replace("<<.LabelMatchers>>", matchers)
        checks.append({"expr": query, "exp_samples": [{"labels": "{}", "value": backlog}]})
    given = [{"series": name, "values": str(value)} for name, value in series.items()]
    test = {"interval": "1m", "input_series": given, "promql_expr_test": checks}
    (tmp_path / "test.yml").write_text(yaml.dump({"tests": [test]}))

    await output_of("promtool", "test", "rules", tmp_path / "test.yml")
    scrape = yaml.safe_load((CHECKOUT / "k8s/monitoring/prometheus.yml").read_text())
    del scrape["scrape_configs"][0]["kubernetes_sd_configs"]  # which Debian builds its promtool without
    (tmp_path / "scrape.yml").write_text(yaml.dump(scrape))
    for config in (tmp_path / "scrape.yml", CHECKOUT / "deploy/compose/prometheus.yml"):
        await output_of("promtool", "check", "config", "--syntax-only", config)


@pytest.mark.long
async def test_a_real_api_server_takes_every_object_under_the_restricted_pod_standard(rendered, tmp_path):
    async with api_server(tmp_path) as server:
        for form, objects in rendered.items():
            labels = {"pod-security.kubernetes.io/warn": "restricted"}
            await apply(server, {"apiVersion": "v1", "kind": "Namespace", "metadata": {"name": form, "labels": labels}})
            # CloudNativePG's definitions are not ours to ship, and come with its operator.
            for item in (each for each in objects if "cnpg.io" not in each["apiVersion"]):
                answer = await apply(server, item | {"metadata": item["metadata"] | {"namespace": form}}, form)
                assert (answer.status_code, answer.headers.get("warning")) == (201, None), answer.text

        wrong = copy.deepcopy(rendered["base"].of("Deployment")["goldenhour-triage"])
        wrong["metadata"] = {"name": "wrong"}
        del wrong["spec"]["template"]["spec"]["securityContext"]
        assert "restricted" in (await apply(server, wrong, "base")).headers["warning"]
        wrong["spec"]["replicaz"] = 2
        assert "replicaz" in (await apply(server, wrong, "base")).json()["message"]


@pytest.mark.long
async def test_the_pods_commands_carry_a_card_through_a_tls_cluster_in_the_base_and_the_small_overlay(rendered):
    async with Rehearsal([*NATS_HOSTS, DATABASE_HOST]) as stage:
        stateful = rendered["base"].of("StatefulSet")["goldenhour-nats"]
        hosts = [f"goldenhour-nats-{n}.{stateful['spec']['serviceName']}" for n in range(stateful["spec"]["replicas"])]
        for host in hosts:
            await stage.start(rendered["base"].pod(stateful, host))
        database_authority = await play_the_operator(rendered["base"], stage)

        for form in ("base", "small"):
            objects = Objects([*rendered[form], database_authority])
            pods = [
                objects.pod(deployment, f"{name}-{number}")
                for name, deployment in objects.of("Deployment").items()
                for number in range(deployment["spec"].get("replicas", 1))
            ]
            for pod in pods:
                await stage.start(pod)
            await stage.until_healthy([pod.host for pod in pods])
            _, in_admin = await stage.options(next(pod for pod in pods if "GOLDENHOUR_SIGNING_KEY" in pod.env))
            token = (await output_of("goldenhour", "token", "--role", "owner", **in_admin)).strip()
            ingress = Ingress({path: stage.ports[f"{name}-0", 8080] for path, name in objects.routes().items()})
            headers = {"Authorization": f"Bearer {token}"}
            async with httpx.AsyncClient(transport=ingress, base_url="http://x", headers=headers, timeout=60) as api:
                await assert_a_card_arrives(api)
                if form == "base":
                    await assert_a_call_is_taken_and_the_centre_beats(api)
                    await assert_patients_are_admitted_and_the_gateway_hears(api)
                    await assert_events_go_through_three_copies_of_the_stream(stage, hosts[0])
                    for pod in pods:
                        stage.processes[pod.host].kill()
                else:
                    assert len(pods) == 2
                    await assert_it_stays_ready_and_saves_without_nats(stage, hosts, api)
        assert [host for host in hosts if "Violation" in stage.log(host)] == []


async def assert_events_go_through_three_copies_of_the_stream(stage, host):
    async with httpx.AsyncClient(base_url=stage.url(host, 8222), trust_env=False) as monitor:

        async def replicated():
            report = (await monitor.get("/jsz", params={"streams": "true", "config": "true"})).json()
            streams = [each for account in report.get("account_details", ()) for each in account["stream_detail"]]
            return any(each["config"]["num_replicas"] == 3 and each["state"]["messages"] for each in streams)

        await eventually(replicated, timeout=60)
        assert (await monitor.get("/healthz")).is_success


async def assert_it_stays_ready_and_saves_without_nats(stage, hosts, api):
    site = Site("city", api)
    await site.put_setting("", {"name": "City Hospital"})
    for host in hosts:
        stage.processes[host].kill()

    async def noticed():
        return (await api.get("/healthz")).json()["services"]["monitor-reader"]["nats"] is False

    await eventually(noticed, timeout=60)
    assert (await api.get("/readyz")).status_code == 200
    await site.save_card()
