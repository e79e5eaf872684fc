import { expect, test } from "vitest";
import { formsThatFit } from "./crowding";

const label = (x: number) => [5, 20, 60].map((half) => ({ left: x - half, right: x + half, top: 0, bottom: 10 }));

test.each([
  ["labels far apart are whole", [0, 200], [2, 2]],
  ["no label's details cost another its name", [0, 70], [1, 1]],
  ["the earlier label gets the room", [0, 30], [1, 0]],
  ["labels at one point keep their shortest form", [0, 0, 200], [0, 0, 2]],
])("%s", (_, places, forms) => {
  expect(formsThatFit(places.map(label))).toEqual(forms);
});
