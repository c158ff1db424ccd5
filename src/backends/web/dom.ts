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

/** Shows text over the bottom of a container, or an error over all of it. */
export function showNotice(parent: Element, text: string, isError: boolean): void {
  if (isError && parent.querySelector(':scope>[role=alert]')) return;
  const look = isError ? 'top:0;background:#200e;color:#fcc' : 'background:#222e;color:#eee;text-align:center';
  const notice = create(
    'pre',
    `position:${parent === document.body ? 'fixed' : 'absolute'};z-index:1;left:0;right:0;bottom:0;margin:0;padding:1em;overflow:auto;white-space:pre-wrap;font:14px/1.4 monospace;${look}`,
    parent,
  );
  notice.setAttribute('role', isError ? 'alert' : 'status');
  notice.textContent = text;
}

/** An error with its stack. Only some browsers begin the stack with the message. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { stack = '', message } = error;
  return stack.includes(message) ? stack : `${error}\n${stack}`;
}
