/** The names of months, from January, and of weekdays, from Sunday, in one language. */
export interface Names {
  readonly months: NameForms;
  /** Some languages inflect a month that stands beside a day. */
  readonly monthsAlone: NameForms;
  readonly weekdays: NameForms;
}

export type NameForms = Readonly<Record<'narrow' | 'short' | 'long', readonly string[]>>;

function forms(words: string): NameForms {
  const long = words.split(' ');
  return { long, short: long.map((name) => name.slice(0, 3)), narrow: long.map((name) => name.charAt(0)) };
}

const months = forms('January February March April May June July August September October November December');

export const ENGLISH: Names = {
  months,
  monthsAlone: months,
  weekdays: forms('Sunday Monday Tuesday Wednesday Thursday Friday Saturday'),
};
