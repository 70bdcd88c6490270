import { serveApp } from './bundle.js'
import { frames, open } from './tab.js'

const NOTES = [
  'Boils a litre in three minutes, and keeps it warm for an hour',
  'Quiet',
  'Dishwasher-safe, with a replaceable filter',
]

/** The start of an answer with `count` products, whose list is still open. */
export function products(count) {
  const rows = Array.from({ length: count }, (_, index) => ({
    name: `${index % 2 ? 'Gooseneck kettle' : 'Pot'} ${index}`,
    maker: index % 3 ? 'Acme' : 'Northern Metalworks',
    price: 9 + index * 17.5,
    note: NOTES[index % 3],
  }))
  return `{"products":${JSON.stringify(rows).slice(0, -1)}`
}

const FAULTY_PRODUCTS = `${products(4)},
  {"name":"إبريق شاي، كبير!","maker":"Acme","price":"free","note":"Holds six cups"},
  {"name":"Mug","maker":"Acme","price":-4,"note":"Comes in thr`

const ORDER = `{"order":{"email":"ada@example.com","due":"2027-01-15","state":"in_review",
  "isGift":true,"billing":{"city":"Oslo"},"shipping":{"city":7},"tags":["fragile","شاي!"],
  "lines":[{"name":"Kettle","count":0},{"name":"Mug","count":4}],
  "note":"Please ring twice, and leave the parcel with the neighbours if nobody comes to the do`

/** Each component's name in the gallery, its props, and an answer with faults that stops midway. */
export const EXHIBITS = [
  ['field', {}, '{"title":"Six kettles that are worth the sp'],
  ['list', {}, FAULTY_PRODUCTS],
  ['list', { long: true }, FAULTY_PRODUCTS],
  ['table', {}, FAULTY_PRODUCTS],
  ['table', { long: true }, FAULTY_PRODUCTS],
  [
    'switch',
    {},
    `{"blocks":[{"type":"text","body":"Descale it monthly."},{"type":"video"},
      {"type":"steps","steps":["Fill with vinegar","Boil, and leave for an h`,
  ],
  ['object', {}, ORDER],
  ['form', {}, ORDER],
]

/**
 * Opens the gallery. `show` draws components, each on a new stream, and `write` adds a text to each
 * of those streams.
 */
export async function openGallery(options) {
  const page = await open(await serveApp("import './pages/gallery.jsx'"), options)
  await page.waitForFunction(() => window.show)
  return {
    page,
    show: (...exhibits) => page.evaluate((all) => window.show(all), exhibits),
    async write(...texts) {
      await page.evaluate((all) => {
        for (const [index, text] of all.entries()) streams[index].write(text)
      }, texts)
      await frames(page)
    },
    async end() {
      await page.evaluate(() => {
        for (const stream of streams) stream.end()
      })
      await frames(page)
    },
  }
}
