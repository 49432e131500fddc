import { job } from "../../../lib/index.ts";

export default job({
  about: "relational/join",
  inputs: { input: { about: "lines of Customers and Orders" } },
  pipeline({ input }) {
    const lines = input.lines().map((line) => line.split("\t"));
    const customers = lines
      .filter(([relation]) => relation === "Customers")
      .map(([, id, company_name, contact_name, country]) => ({
        customer_id: Number(id),
        company_name,
        contact_name,
        country,
      }));
    const orders = lines
      .filter(([relation]) => relation === "Orders")
      .map(([, id, customer, order_date]) => ({ customer_id: Number(customer), order_id: Number(id), order_date }));
    return customers.join(orders, { on: ["customer_id"], broadcast: false }).sortBy("customer_id", "order_id");
  },
  output: {
    columns: {
      customer_id: "text",
      company_name: "text",
      contact_name: "text",
      country: "text",
      order_id: "text",
      order_date: "text",
    },
  },
});
