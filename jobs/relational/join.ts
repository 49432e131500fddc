import { job } from "../../lib/index.ts";
import { joinReducer, joinType } from "../join/_channel.ts";

export default job({
  about: "Customers joined with their orders, from one file that holds both",
  inputs: { input: { about: "lines of `Customers id company contact country` and `Orders id customer_id date`" } },
  params: { type: joinType },
  sample: { input: "data/relational/customers-and-orders.txt" },
  steps: ({ params }) => [{ map: "mappers/relational/customers-and-orders.ts", reduce: joinReducer(7, params.type) }],
  output: {
    columns: {
      customer_id: "text",
      company_name: "text",
      contact_name: "text",
      country: "text",
      order_id: "text",
      order_date: "text",
    },
    sortFields: 2,
  },
});
