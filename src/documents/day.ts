/** As `2020-01-31`, in UTC. */
export const day = (time: Date | number): string => new Date(time).toISOString().slice(0, 10);
