// Zod tries `eval` to see whether it may, which the content security policy reports. Import this before any schema.
import { config } from 'zod';

config({ jitless: true });
