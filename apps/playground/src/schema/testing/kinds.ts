const SCHEMA = { type: 'object', properties: { title: { type: 'string' } }, required: ['title'] }
const GEMINI = { type: 'OBJECT', properties: { title: { type: 'STRING' } }, required: ['title'] }
const json = (value) => JSON.stringify(value, null, 2)

/** Each way in which people have a schema. All of them want an object with a string `title`. */
export const KINDS = [
  ['JSON Schema', json(SCHEMA), 'JSON Schema'],
  [
    'a response_format',
    `"response_format": ${json({ type: 'json_schema', json_schema: { name: 'dish', strict: true, schema: SCHEMA } })},`,
    'JSON Schema of a response format, dish',
  ],
  [
    'a whole Responses request',
    json({ input: 'Hi', text: { format: { type: 'json_schema', name: 'dish', schema: SCHEMA } } }),
    'JSON Schema of a response format, dish',
  ],
  [
    'an OpenAI tool',
    json({ type: 'function', function: { name: 'cook', parameters: SCHEMA } }),
    'JSON Schema of an OpenAI tool, cook',
  ],
  [
    'an Anthropic tool',
    json({ name: 'cook', description: 'Cooks', input_schema: SCHEMA }),
    'JSON Schema of an Anthropic tool, cook',
  ],
  [
    'a Gemini function',
    json([{ functionDeclarations: [{ name: 'cook', parameters: GEMINI }] }]),
    'OpenAPI-style schema of a Gemini function, cook',
  ],
  [
    'an MCP server’s list',
    json({ jsonrpc: '2.0', id: 1, result: { tools: [{ name: 'cook', inputSchema: SCHEMA }] } }),
    'JSON Schema of an MCP tool, cook',
  ],
  [
    'a JavaScript literal',
    `// For the menu
export const schema = {
  type: 'object',
  properties: { title: { type: 'string' } }, // one for now
  required: ['title'],
} as const;`,
    'JSON Schema, from a JavaScript literal',
  ],
  [
    'a JavaScript literal in parts',
    `const title = { type: Type.STRING }
const dish = { type: Type.OBJECT, properties: { title }, required: ['title'] }`,
    'OpenAPI-style schema, from a JavaScript literal',
  ],
  [
    'Gemini’s types',
    `import { Type } from '@google/genai'
const dish = { type: Type.OBJECT, properties: { title: { type: Type.STRING } }, required: ['title'] }`,
    'OpenAPI-style schema, from a JavaScript literal',
  ],
  [
    'a Python literal',
    `{'type': 'object', 'properties': {'title': {'type': 'string'}},  # one for now
 'required': ['title'], 'additionalProperties': False}`,
    'JSON Schema, from a Python literal',
  ],
  [
    'a Python module',
    `from openai import OpenAI

client = OpenAI()
tools = [
    {"type": "function", "name": "cook", "strict": True, "parameters": ${JSON.stringify(SCHEMA)}},
]
print(client.responses.create(input="Hi", tools=tools))`,
    'JSON Schema of an OpenAI tool, cook, from a Python literal',
  ],
  [
    'zod with a TypeScript enum',
    `import { z } from 'zod'
export enum Heat { Mild = 'mild', Hot = 'hot' }
export const Dish = z.object({ title: z.string(), heat: z.enum(Heat).optional() })`,
    'zod schema Dish',
  ],
  [
    'zod that closes with zodResponseFormat',
    `const Dish = z.object({ title: z.string() })\nzodResponseFormat(Dish, 'dish')`,
    'zod schema Dish, from zodResponseFormat(…)',
  ],
  [
    'zod in a program that calls a vendor',
    `import OpenAI from 'openai'
import { zodTextFormat } from 'openai/helpers/zod'
import { z } from 'zod'
const openai = new OpenAI()
const title = z.string()
const reply = await openai.responses.parse({ text: { format: zodTextFormat(z.object({ title }), 'dish') } })
console.log(reply)`,
    'zod schema, from zodTextFormat(…)',
  ],
  [
    'valibot',
    `import * as v from 'valibot'
export const Dish = v.object({ title: v.pipe(v.string(), v.trim()) })
export type Dish = v.InferOutput<typeof Dish>`,
    'valibot schema Dish',
  ],
  [
    'valibot by name',
    "import { object, string as text } from 'valibot'\nexport default object({ title: text() })",
    'valibot schema',
  ],
  ['arktype', "const Dish = type({ title: 'string', 'serves?': 'number' })", 'arktype schema Dish'],
].map(([kind, source, understood]) => ({ kind, source, understood }))
