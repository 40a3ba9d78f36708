// The keyboard. A control keeps its own keys only if it takes text, or was reached with Tab.

/** @param {Record<string, (() => void) | undefined>} actions by the key's name in lower case */
export function listenToKeys(actions) {
  let isTabbing = false;
  document.addEventListener("pointerdown", () => (isTabbing = false));
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    isTabbing ||= key === "Tab";
    const is = (/** @type {string} */ selector) => target instanceof HTMLElement && target.matches(selector);
    const ownsKey = is("select") ? key !== "Escape" : key === " " && is("button, [type=checkbox]");
    const action = actions[key.toLowerCase()];
    if (!action || is("#search, #round") || (isTabbing && ownsKey) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!isTabbing && target instanceof HTMLElement) target.blur();
    action();
  });
}
