/** The tracker's list of crawlers was written for Node, and needs this much of it. The build puts it in scope. */
export const Buffer = { byteLength: (text: string) => new Blob([text]).size };
