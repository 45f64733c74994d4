const [element] = arguments;
element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
const { left, top, right, bottom } = element.getBoundingClientRect();
return [left, top, right, bottom].map((edge) => edge * devicePixelRatio);
