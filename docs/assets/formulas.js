// Typesets what pymdownx.arithmatex has marked. What KaTeX cannot read stays as text.
for (const element of document.querySelectorAll(".arithmatex")) {
  const formula = element.textContent.trim().slice(2, -2);
  const displayMode = element.tagName === "DIV";
  try {
    element.innerHTML = katex.renderToString(formula, { displayMode, strict: false });
  } catch (error) {
    if (!(error instanceof katex.ParseError)) throw error;
    element.textContent = `$${formula}$`;
    element.title = error.message;
  }
}
