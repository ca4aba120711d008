import { readLayers, readMode, type LayerText } from '../../reference/modeText';
import { argumentFor, type Argument, type IoCall } from '../facts/ioCall';
import type { Model } from '../model';

/** The layers that an `open` or a `binmode` is given. Their spans are in `text`. */
export interface LayerUse {
  call: IoCall;
  argument: Argument;
  text: string;
  layers: LayerText[];
}

export function layerUses(model: Model): LayerUse[] {
  return model.callsTaking('MODE', 'LAYERS').flatMap((call) => {
    const argument = argumentFor(call, 'LAYERS') ?? (argumentFor(call, 'PATH') && argumentFor(call, 'MODE'));
    const text = argument?.value.number === undefined ? argument?.value.text : undefined;
    const start = call.name === 'binmode' ? 0 : call.opening?.mode && readMode(text ?? '')?.span.end;
    if (!argument || text === undefined || start === undefined || start === text.length) return [];
    return [{ call, argument, text, layers: readLayers(' '.repeat(start) + text.slice(start)) }];
  });
}
