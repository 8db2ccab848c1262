// A form shows an error beside the field whose `name` is the error's `field`.

export const fieldError = (field: string, message: string): Error => Object.assign(new Error(message), { field });

/** For a request that only this field can be at fault for. */
export function atField<Result>(field: string, request: Promise<Result>): Promise<Result> {
  return request.catch((error: Error) => Promise.reject(Object.assign(error, { field })));
}
