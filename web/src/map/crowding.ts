export type Box = Pick<DOMRect, "left" | "right" | "top" | "bottom">;

const overlap = (a: Box, b: Box) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/**
 * Each label comes as its boxes, from its shortest form to its longest. Gives the form that each has room for. All grow
 * a step at a time, the earlier first, so that no label's details cost another its name.
 */
export function formsThatFit(labels: Box[][]): number[] {
  const forms = labels.map(() => 0);
  const taken = labels.map(([shortest]) => shortest);
  const most = Math.max(0, ...labels.map((boxes) => boxes.length));
  for (let form = 1; form < most; form++) {
    labels.forEach((boxes, index) => {
      const box = boxes[form];
      if (!box || forms[index] !== form - 1) return;
      if (taken.some((other, at) => at !== index && other && overlap(box, other))) return;
      forms[index] = form;
      taken[index] = box;
    });
  }
  return forms;
}

const FORMS = ["sign", "name", "whole"];

/** Shortens the labels that would cover each other. None is hidden: map.css says what each form keeps. */
export function thinOut(map: HTMLElement) {
  // A hospital gives way only to hospitals, or every passing ambulance would make its name flicker.
  for (const icon of ["hospital", "ambulance"]) {
    const labels = [...map.querySelectorAll<HTMLElement>(`.map-label[data-icon="${icon}"]:not(.selected)`)];
    const measured = FORMS.map((form) => {
      for (const label of labels) label.dataset.form = form;
      return labels.map((label) => label.getBoundingClientRect());
    });
    const others = icon === "ambulance" ? map.querySelectorAll('.map-label:not([data-icon="ambulance"])') : [];
    const forms = formsThatFit([
      ...labels.map((_, index) => measured.flatMap((boxes) => boxes[index] ?? [])),
      ...[...others].map((other) => [other.getBoundingClientRect()]),
    ]);
    labels.forEach((label, index) => {
      label.dataset.form = FORMS[forms[index] ?? 0];
    });
  }
}
