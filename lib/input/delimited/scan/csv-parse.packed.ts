import { parse } from "csv-parse/sync";

export default () => ({ parse });
