import { stringify } from "csv-stringify/sync";

export default () => ({ stringify });
