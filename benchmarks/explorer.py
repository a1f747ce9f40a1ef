"""Time the explorer in real JupyterLab, from a control's change to the painted result."""

from tools import browser

# The clock runs in the page, so that the delays of driving the browser do not count.
STOPWATCH = """panel => {
  const view = panel.querySelector('.widget-htmlmath-content');
  let start;
  panel.addEventListener('keydown', () => { start = performance.now(); }, {capture: true, once: true});
  window.shown = new Promise(resolve => new MutationObserver((_, observer) => {
    if (!view.querySelector('mjx-container')) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  }).observe(view, {childList: true, subtree: true}));
}"""


def latencies(orders: list[int], repeats: int) -> dict[int, list[float]]:
    """n -> seconds for a change of seed, with the general algorithm and the largest d on the slider."""
    seconds: dict[int, list[float]] = {n: [] for n in orders}
    with browser.explorer() as page:
        browser.set_control(page, "d", 16)
        for n in orders:
            browser.set_control(page, "n", n)
            browser.panel(page).get_by_text(f"for n = {n} in d = 16").wait_for()
            for seed in range(1, repeats + 1):
                page.wait_for_timeout(500)
                browser.panel(page).evaluate(STOPWATCH)
                browser.set_control(page, "seed", n * repeats + seed)
                seconds[n].append(page.evaluate("window.shown"))
    return seconds
