import type { Routes } from './routes.generated.ts';

export type { Routes };
export type Method = keyof Routes;

/** By method and then by path, what each route takes and answers. */
export type RouteTable = Record<Method, object>;

/** The routes of one service, by what follows its address. */
export type ServiceRoutes = {
  [M in Method]: {
    [P in keyof Routes[M] as P extends `/v1/services/{service}${infer Rest}` ? Rest : never]: {
      args: Omit<Args<M, P>, 'service'>;
      answer: Answer<M, P>;
    };
  };
};

type Field<Route, Name extends string> = Route extends Record<Name, infer Value> ? Value : never;

/** A route's path parameters, its query and its `body`, in one object. */
export type Args<M extends Method, P extends keyof R[M], R extends RouteTable = Routes> = Field<R[M][P], 'args'>;
export type Answer<M extends Method, P extends keyof R[M], R extends RouteTable = Routes> = Field<R[M][P], 'answer'>;

/** The paths whose results come some at a time. */
export type PagedPath<M extends Method, R extends RouteTable> = {
  [P in keyof R[M]]: Answer<M, P, R> extends { next: unknown } ? P : never;
}[keyof R[M]];

export type Token = Answer<'GET', '/v1/token'>;
