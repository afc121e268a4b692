import { serveJob } from '../runtime/job.ts';
import { storeCache } from '../sessions/cache.ts';

export default serveJob((path: string, progress) => storeCache(path, { progress }));
