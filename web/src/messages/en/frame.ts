export const frame = { frame: { menu: "Menu" } };
