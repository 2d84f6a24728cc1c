// Mark the outline's link to the part that is being read.
(() => {
  const outline = document.querySelector(".outline");
  const links = [...outline.querySelectorAll("a[href^='#']")].map((link) => ({
    link,
    part: document.getElementById(decodeURIComponent(link.hash.slice(1))),
  }));
  let current = null;

  function mark() {
    const passed = ({ part }) => part.getClientRects().length && part.getBoundingClientRect().top < innerHeight / 4;
    const reached = links.findLast(passed)?.link;
    if (reached === current) return;
    current?.removeAttribute("aria-current");
    current = reached;
    if (!current) return;
    current.ariaCurrent = "location";
    const offset = current.offsetTop - outline.scrollTop;
    if (offset < 0 || offset > outline.clientHeight - 40) outline.scrollTop = current.offsetTop - outline.clientHeight / 2;
  }

  addEventListener("scroll", mark, { passive: true });
  mark();
})();
