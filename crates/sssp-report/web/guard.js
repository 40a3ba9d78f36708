// Comes first and stands alone, so that it runs even if the rest of the file is missing.

document.addEventListener("DOMContentLoaded", () => {
  if (document.getElementById("end")) return;
  document.body.textContent = "This replay is damaged: the file is cut short. Copy it again, or make it again.";
  document.body.style.cssText = "display: block; padding: 2em; font: 18px system-ui, sans-serif";
});
