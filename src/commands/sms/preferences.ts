import type { Preference } from '../../cli/preference.ts';

export const SMS_PREFERENCES: readonly Preference[] = [];
