const filter = document.getElementById("filter");
const states = document.querySelectorAll(".state");

function narrow() {
  for (const state of states) {
    state.hidden = !state.querySelector(".items").textContent.includes(filter.value);
  }
}

filter?.addEventListener("input", narrow);

// A link to a state must work even if the filter hides that state.
document.addEventListener("click", (event) => {
  const target = document.getElementById(event.target.closest("a")?.hash.slice(1));
  if (target?.hidden) {
    filter.value = "";
    narrow();
  }
});
