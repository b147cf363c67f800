import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { openPriceFile } from "../../../connectors/files/prices.js";
import { InputError } from "../../../src/errors.js";
import { formatDate, formatTime } from "../../../src/market/time.js";
import { scratchFolder } from "../../support/scratch.js";

export const save = (contents, name = "XYZ.csv") =>
  scratchFolder().write(name, Array.isArray(contents) ? `${contents.join("\n")}\n` : contents);

export const open = (contents, format = {}, name = undefined) => openPriceFile(save(contents, name), format);

export async function collect(batches) {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}

export const describeTicks = (batches, format = formatTime) =>
  batches.flatMap((batch) =>
    batch.symbols.map((symbol, i) => `${format(batch.timesMs[i])} ${symbol} ${batch.price(i)}`),
  );

/** Each tick as "time symbol price". */
export const ticksOf = async (file) =>
  describeTicks(await collect(file.batches()), file.dateOnly ? formatDate : formatTime);

export const read = async (contents, format = {}) => ticksOf(await open(contents, format));

/** The message of the InputError that the promise rejects with. */
export async function refusal(promise) {
  const error = await promise.catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(value, address) {
  if (typeof value === "string") return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<c r="${address}" s="${value.serial === undefined ? 0 : 1}"><v>${value.serial ?? value}</v></c>`;
}

function rowXml(cells, index) {
  const xml = cells.map((value, column) => cellXml(value, `${String.fromCharCode(65 + column)}${index + 1}`));
  return cells.length === 0 ? "" : `<row r="${index + 1}">${xml.join("")}</row>`;
}

/** An xlsx file. A sheet is its rows or its raw XML, and `{ serial }` is a cell formatted as a date. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const each = (xml) => names.map(xml).join("");
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each(
      (name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`,
    )}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each(
      (_, i) => `<Relationship Id="s${i}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
    )}<Relationship Id="y" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    const data = typeof rows === "string" ? rows : rows.map(rowXml).join("");
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet ${MAIN}><sheetData>${data}</sheetData></worksheet>`;
  });
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
