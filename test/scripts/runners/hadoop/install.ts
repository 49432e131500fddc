import { clusterHome, install } from "../../../../scripts/cli/cluster/install.ts";

/** Without Java or Maven this throws, and the whole run fails. */
export default () => install(clusterHome());
