import { type Marker, MarkerReader } from './markers.ts'

const CALL_NAME = /(tool|function)_?(call|use)|^function$|^(start|end)_action$|^python_tag$/
const TOKEN = /^[|｜]|^\w+\|$|^\/s$/

/** Also tells calls and leaked tokens from other tags, for whoever sorts a message into parts. */
export class MessageMarkerReader extends MarkerReader {
  protected override otherRole(body: string, name: string, closes: boolean): Marker['role'] {
    if (!this.isReasoning && CALL_NAME.test(name)) return closes ? 'ends-call' : 'begins-call'
    return TOKEN.test(body) ? 'token' : 'tag'
  }
}
