// Finds the first match of an XPath and reads it, in one exchange where WebDriver would take two.
const [within, xpath, wanted, name] = arguments;

let element;
try {
  const start = within ?? document.documentElement;
  element = document.evaluate(xpath, start, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue;
} catch (error) {
  return { invalid: error instanceof TypeError ? "it selects no elements" : "it is not valid" };
}
if (element === null) return {};
if (element.nodeType !== Node.ELEMENT_NODE) return { invalid: "what it selects is not an element" };

if (wanted === "attribute") return { text: attribute() };
return wanted === "text" && isPlainlyShown() ? { text: plainText() } : { element };

// What Selenium's clients mean by an attribute.
function attribute() {
  const written = element.getAttribute(name);
  const lower = name.toLowerCase();
  if (lower === "style") return element.style?.cssText ?? written;
  if (lower === "selected" || lower === "checked") {
    if (element.matches("option, input[type=checkbox], input[type=radio]")) {
      return element.matches(":checked") ? "true" : null;
    }
  }
  if ((lower === "href" || lower === "src") && element.matches("a, img") && !written) return written;
  const property = element[{ class: "className", readonly: "readOnly" }[name] ?? name];
  if (typeof property === "boolean") {
    const isSwitch = !["draggable", "spellcheck", "translate"].includes(lower);
    return isSwitch && !property ? null : String(property);
  }
  if (["novalidate", "formnovalidate", "ismap", "itemscope", "allowfullscreen"].includes(lower)) {
    return written === null ? null : "true";
  }
  return ["string", "number"].includes(typeof property) ? String(property) : written;
}

// Whether none of the finer points of visible text can apply. Otherwise the driver has to say.
function isPlainlyShown() {
  if (!(element instanceof HTMLElement) || element.firstElementChild) return false;
  if (element.matches("option, optgroup, textarea, noscript, slot, map, area, br")) return false;
  if (/[^ \t\n\x21-\x7e\xa1-\u1fff\u3001-\ufefe]|\u1680|\u180e/.test(element.textContent)) return false;
  const own = getComputedStyle(element);
  const box = element.getBoundingClientRect();
  if (own.whiteSpace !== "normal" || own.textTransform !== "none") return false;
  if (own.visibility !== "visible" || !(box.width > 0 && box.height > 0)) return false;
  if (box.left + scrollX < 0 || box.top + scrollY < 0) return false;
  for (let holder = element; holder; holder = holder.parentElement) {
    const style = getComputedStyle(holder);
    if (holder.shadowRoot || holder.localName === "details" || style.position === "fixed") return false;
    if (style.opacity === "0" || style.overflow !== "visible") return false;
    if (style.contentVisibility === "hidden") return false;
  }
  return true;
}

function plainText() {
  return element.textContent.replace(/[ \t\n]+/g, " ").trim();
}
