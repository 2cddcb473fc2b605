// Figures as text.

const numberFormats = [];

function figure(value, digits = 0) {
  if (value === null || value === undefined) return "–";
  numberFormats[digits] ??= new Intl.NumberFormat("en", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return numberFormats[digits].format(Number(value.toFixed(digits)) || 0).replace("-", "−");
}

const signed = (value, digits = 0) => (Number(value.toFixed(digits)) > 0 ? "+" : "") + figure(value, digits);
const twoDigits = (value) => String(value).padStart(2, "0");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// Round values for an axis that must cover low to high.
function ticks(low, high, about) {
  const rough = (high - low || 1) / about;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((times) => times * power >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, n) => (first + n) * step);
}
