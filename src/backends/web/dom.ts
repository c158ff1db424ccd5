/** Makes an element. Styles are set through the CSSOM, which a strict content security policy allows. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  style: string,
  parent?: Element,
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  parent?.append(element);
  return element;
}

/** `0xRRGGBB` as a CSS colour. */
export const cssColor = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

/** The style of an element that covers some cells. The container's variables hold the size of one. */
export function overCells(x: number, y: number, width = 1): string {
  const across = (cells: number): string => `calc(${cells}*var(--cell-width))`;
  return `position:absolute;left:${across(x)};top:calc(${y}*var(--cell-height));width:${across(width)};height:var(--cell-height);`;
}
