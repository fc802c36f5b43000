// A frame may remove the control that has the keyboard's focus, or turn it into another.

/** @param {Element | null} element */
const identity = (element) => element?.getAttribute("data-action") ?? null;

/**
 * Change the page. The focus stays on its control, or goes to the best heir: one that does the same or has the same
 * seat, as the arrow to the next stage has; one that the page marks; or the page's first words.
 * @param {() => void} change
 */
export function keepingFocus(change) {
  const focused = document.activeElement;
  const [action, seat] = [identity(focused), focused?.getAttribute("data-seat")];
  change();
  if (!focused || !action || focused.matches("input, select")) return;
  // Once every part has taken its share of the frame.
  queueMicrotask(() => {
    const now = document.activeElement;
    if (now === focused ? identity(now) === action : now !== document.body) return;
    const twin = `[data-action="${CSS.escape(action)}"]`;
    const heirs = [twin, "[data-heir]", `[data-seat="${CSS.escape(seat ?? "")}"]`, ".pwcc-opening", ".pwcc-lead"];
    const heir = heirs.flatMap((each) => [...document.querySelectorAll(each)]).find((each) => each.checkVisibility());
    if (!(heir instanceof HTMLElement || heir instanceof SVGElement)) return;
    if (heir.tabIndex < 0) heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  });
}
