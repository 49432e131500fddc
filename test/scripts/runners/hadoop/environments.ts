import { clusterHome, environment } from "../../../../scripts/cli/cluster/install.ts";

const withLaunchers = (mode) => ({
  ...environment(clusterHome(), mode),
  PATH: `${clusterHome()}/bin:${process.env.PATH}`,
});

export const LOCAL_MODE = withLaunchers("local");
export const YARN = withLaunchers("yarn");
