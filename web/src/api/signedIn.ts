import { answer, api } from "./client";

export async function listSignedInDevices(site: string) {
  return (await answer(api.GET("/api/admin/sites/{site}/devices", { params: { path: { site } } }))).devices;
}

export function revokeDevice(site: string, device_id: string) {
  return answer(api.DELETE("/api/admin/sites/{site}/devices/{device_id}", { params: { path: { site, device_id } } }));
}
