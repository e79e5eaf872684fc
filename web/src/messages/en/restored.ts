export const restored = {
  restored: {
    title: "Deliveries are paused after a restore",
    lead: "This install was restored from the backup of {{time}}. What was saved after that is not here. Make sure that the old install is off before you resume.",
    waiting: "May be sent twice: {{number}}",
    unqueued: "Also up to {{number}} saved just before the backup.",
    inDoubt: "Cards and medical records to check with the central database: {{number}}",
    heartbeat: "No heartbeat is sent, and no handed-over call arrives, until it is resumed.",
    wasPaused: "It was already paused at the backup.",
    resume: "Resume {{name}}",
  },
};
