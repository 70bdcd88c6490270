// Runs one section in a process of its own, so that it measures the same alone as among the rest.
const [name, options] = process.argv.slice(2)
const { measure } = await import(`./sections/${name}.js`)
process.send(await measure(JSON.parse(options)), () => process.disconnect())
