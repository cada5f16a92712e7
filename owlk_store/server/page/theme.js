// Light or dark: as the system has it, until the user chooses.

export function themeAction(trigger) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (localStorage.getItem("theme") ?? (system.matches ? "dark" : "light")) === "dark";
  function apply() {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    trigger.textContent = isDark() ? "Light theme" : "Dark theme";
  }
  trigger.addEventListener("click", () => {
    localStorage.setItem("theme", isDark() ? "light" : "dark");
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}
