// Numbers and names as people read them.

const digits = (most: number) => new Intl.NumberFormat("en", { maximumSignificantDigits: most });
const [whole, precise, rough] = [new Intl.NumberFormat("en", { maximumFractionDigits: 0 }), digits(7), digits(4)];
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

/** Writes a number to seven digits, or in full if it has more before the point. */
export function number(value: number): string {
  if (value === Infinity) return "∞";
  if (value >= 1e15 || (value > 0 && value < 1e-5)) return Number(value.toPrecision(7)).toExponential();
  return (value >= 1e6 ? whole : precise).format(value);
}

/** Writes a number to four digits, or to a whole number if that has more. */
export function figure(value: number): string {
  return value >= 1e15 || value < 1e-5 ? brief(value) : (value >= 1000 ? whole : rough).format(value);
}

/** Writes a number in at most about seven characters. Those on one axis share the notation of the largest. */
export function brief(value: number, largest = value): string {
  if (value === Infinity) return "∞";
  if (value > 0 && (largest >= 1e15 || largest < 1e-3)) return Number(value.toPrecision(2)).toExponential();
  return (largest >= 1e5 ? compact : largest >= 1e3 ? whole : rough).format(value < 1 ? Number(value.toPrecision(3)) : value);
}

/** Writes a fraction, rounded up or down so that the claim it makes stays true. */
export function percent(fraction: number, round: (value: number) => number): string {
  const scale = fraction < 0.01 ? 1000 : 10;
  return `${round(Number((fraction * 100 * scale).toFixed(9))) / scale}%`;
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.ceil(seconds * 1000)} ms`;
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function counted(count: number, thing: string): string {
  return `${number(count)} ${thing}${count === 1 ? "" : "s"}`;
}

export function clip(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** Escapes the characters that would break a line or turn the text around them backwards. */
export function tame(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Returns the name of the i-th of some items. One without a name goes by its position. */
export function label(items: number[], names: string[], i: number): string {
  return tame(names[i] || `${names.length > 0 ? "#" : ""}${items[i]}`);
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
