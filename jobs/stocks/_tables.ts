import { BadRow, column, param, readRows, table } from "../../lib/index.ts";

export const prices = table(
  {
    ticker: column.named(column.text, "symbol"),
    open: column.number,
    close: column.named(column.number, "Close/Last"),
    adj_close: column.number,
    low: column.number,
    high: column.number,
    volume: column.named(column.number, "vol"),
    date: column.date,
  },
  { gatherBy: "ticker", fromFileName: "ticker" },
);

const companies = table({
  ticker: column.named(column.text, "symbol"),
  exchange: column.text,
  name: column.optional(column.text),
  sector: column.optional(column.text),
  industry: column.text,
});

export const pricesInput = { about: "daily prices: ticker, open, close, adj_close, low, high, volume, date" };
export const companiesInput = { about: "the company list: ticker, exchange, name, sector, industry" };
export const companyFiles = param.files(companiesInput);

export interface Company {
  name: string;
  sector: string;
}

const UNLISTED: Company = { name: "N/A", sector: "N/A" };

/** Reads the company list, and gives the function that looks a ticker up in it. */
export async function readCompanies(files: string[]): Promise<(ticker: string) => Company> {
  const listed = new Map<string, Company>();
  await readRows(files, companies.pick("ticker", "name", "sector"), (row) => {
    const company = { name: row.name ?? UNLISTED.name, sector: row.sector ?? UNLISTED.sector };
    const earlier = listed.get(row.ticker);
    if (earlier === undefined) listed.set(row.ticker, company);
    else if (earlier.name !== company.name || earlier.sector !== company.sector) {
      throw new BadRow("listed above with another name or sector", "ticker", row.ticker);
    }
  });
  // Prices mostly come grouped by ticker.
  let lastTicker = "";
  let last = UNLISTED;
  return (ticker) => {
    if (ticker !== lastTicker) last = listed.get(ticker) ?? UNLISTED;
    lastTicker = ticker;
    return last;
  };
}
