// Submits a form as Selenium's clients do: its handlers run, and its fields are not validated.
const [element] = arguments;
const form = element.closest("form") ?? element.form;
if (!form) return false;
const event = new Event("submit", { bubbles: true, cancelable: true });
// A field named `submit` hides the form's own method.
if (form.dispatchEvent(event)) HTMLFormElement.prototype.submit.call(form);
return true;
