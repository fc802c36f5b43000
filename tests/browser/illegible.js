// Lists the text on the page that is too small, cut off, or printed over other text.
() => {
  const SMALLEST = 9; // pixels; indices and exponents may be a quarter smaller
  const SLACK = 1.5;
  const faults = [];
  const pieces = [];
  const styles = new Map();
  const styleOf = (element) => styles.get(element) ?? styles.set(element, getComputedStyle(element)).get(element);

  /** The box of a line's letters, without the room above and below them. */
  function ink({ left, right, top, bottom }, size, upright) {
    const [x, y, half] = [(left + right) / 2, (top + bottom) / 2, 0.42 * size];
    return upright
      ? { left, right, top: y - half, bottom: y + half }
      : { left: x - half, right: x + half, top, bottom };
  }

  /** Trims a piece to what its scrolling ancestors show, and says whether any other one cuts it off. */
  function isCut(piece, element) {
    let [scrollsAcross, scrollsDown] = [false, false];
    const whole = { ...piece };
    for (let around = element; around !== document.documentElement; around = around.parentElement) {
      const style = styleOf(around);
      if (["fixed", "sticky"].includes(style.position)) piece.layer ??= around;
      const contained = /strict|paint/.test(style.contain);
      if (style.overflowX === "visible" && !contained) continue;
      const box = around.getBoundingClientRect();
      // A table may scroll sideways. A formula that does so looks complete without its end.
      scrollsAcross ||= /auto|scroll/.test(style.overflowX) && Boolean(element.closest("table, pre"));
      scrollsDown ||= /auto|scroll/.test(style.overflowY);
      if (!scrollsAcross && (whole.left < box.left - SLACK || whole.right > box.right + SLACK)) return true;
      if (!scrollsDown && (whole.top < box.top - SLACK || whole.bottom > box.bottom + SLACK)) return true;
      for (const side of ["left", "top"]) piece[side] = Math.max(piece[side], box[side]);
      for (const side of ["right", "bottom"]) piece[side] = Math.min(piece[side], box[side]);
    }
    return !scrollsAcross && (whole.left < -SLACK || whole.right > innerWidth + SLACK);
  }

  function isForScreenReaders(element) {
    return (
      Boolean(element) && (styleOf(element).clipPath === "inset(50%)" || isForScreenReaders(element.parentElement))
    );
  }

  const walker = document.createTreeWalker(
    document.querySelector("[data-testid=stMain]") ?? document.body,
    NodeFilter.SHOW_TEXT,
  );
  while (walker.nextNode()) {
    const [node, element] = [walker.currentNode, walker.currentNode.parentElement];
    const text = node.data.replaceAll("\u200b", "").trim().slice(0, 40);
    if (!text || element.closest("defs, select, textarea, #js-plotly-tester")) continue;
    if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) continue;
    if (isForScreenReaders(element)) continue;
    const { a = 1, b = 0 } = element.getScreenCTM?.() ?? {};
    const size = parseFloat(styleOf(element).fontSize) * Math.hypot(a, b);
    const raised = element.closest("sub, sup, math, tspan[dy]:not(.line)");
    if (size < SMALLEST * (raised ? 0.75 : 1) - 0.05) faults.push(`tiny (${size.toFixed(1)} px): ${text}`);
    const range = new Range();
    range.selectNodeContents(node);
    for (const box of range.getClientRects()) {
      const piece = {
        ...ink(box, size, Math.abs(a) > Math.abs(b)),
        text,
        whole: element.closest("math, text") ?? node,
      };
      if (box.width < 1) continue;
      if (isCut(piece, element)) faults.push(`cut off: ${text}`);
      else pieces.push(piece);
    }
  }

  pieces.sort((one, other) => one.top - other.top);
  for (const [index, one] of pieces.entries()) {
    for (let next = index + 1; pieces[next]?.top < one.bottom - SLACK; next++) {
      const other = pieces[next];
      if (one.whole === other.whole || one.layer !== other.layer || other.bottom - other.top < SLACK) continue;
      if (Math.min(one.right, other.right) - Math.max(one.left, other.left) > SLACK) {
        faults.push(`overlap: ${one.text} | ${other.text}`);
      }
    }
  }
  return [...new Set(faults)];
};
