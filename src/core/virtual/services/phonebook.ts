import type { Service } from '../service.ts';
import { BOOK_READING } from './phonebook/reading.ts';
import { BOOK_SELECTION } from './phonebook/selection.ts';
import { BOOK_WRITING } from './phonebook/writing.ts';

export const PHONEBOOK_SERVICES: readonly Service[] = [BOOK_SELECTION, BOOK_READING, BOOK_WRITING];
