import { env, random } from '@huggingface/transformers'
import { models } from './paths.js'

env.allowRemoteModels = false
env.localModelPath = models
random.seed(1)
