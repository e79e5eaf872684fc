/** The areas of the first load: sign-in, the waiting room, triage and surge mode. */

export { advice } from "./advice";
export { board } from "./board";
export { calendar } from "./calendar";
export { card } from "./card";
export { dates } from "./dates";
export { delivery } from "./delivery";
export { frame } from "./frame";
export { handover } from "./handover";
export { menu } from "./menu";
export { monitor } from "./monitor";
export { offline } from "./offline";
export { problems } from "./problems";
export { record } from "./record";
export { room } from "./room";
export { shell } from "./shell";
export { signIn } from "./signIn";
export { surge } from "./surge";
export { thisDevice } from "./thisDevice";
export { tour } from "./tour";
export { ways } from "./ways";
