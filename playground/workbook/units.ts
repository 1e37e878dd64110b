/** Excel measures a column in digits of the default font, which for Arial 10 are 7 pixels wide. */
export const FONT = { name: "Arial", points: 10 };
export const PIXELS_PER_CHARACTER = 7;
export const COLUMN_PADDING_PIXELS = 5;
export const PIXELS_PER_POINT = 4 / 3;
export const PIXELS_PER_INDENT = 9;
export const ROW_PIXELS = 20;
