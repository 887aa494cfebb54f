import { pageIdSchema, serviceNameSchema } from '@edgefax/core/internal';
import { LIMITS, type PageJson } from '@edgefax/core/pages';
import * as z from 'zod';

export const SERVICE = '/v1/services/{service}';
export const PAGE = `${SERVICE}/pages/{page}`;

export const serviceParams = { service: serviceNameSchema };
export const pageParams = { ...serviceParams, page: pageIdSchema };

const FRAME_RULE = `frames are numbered from 1 to ${LIMITS.framesPerPage}`;
export const frameParams = {
  ...pageParams,
  frame: z.coerce.number(FRAME_RULE).int(FRAME_RULE).min(1, FRAME_RULE).max(LIMITS.framesPerPage, FRAME_RULE),
};

/** For `returnsJson`. The client's types take it by name from core. */
export const PAGE_JSON = z.custom<PageJson>().meta({ tsType: 'PageJson' });
