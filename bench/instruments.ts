/** A simulated van whose receiver prints at any rate. */
import { simulatedGnss, simulatedMotion } from '../src/main/simulator/navigation/index.ts';
import type { SimulatedDevice, World } from '../src/main/simulator/world.ts';
import type { Plan } from '../src/shared/plan.ts';

export const FREQUENCY_HZ = 900e6;
export const OVERLOAD_DBUV = 120;

export const planOver = (receiver: string, gnss: string, motion: string) =>
  ({
    receiver: { driver: 'line', link: receiver, overload: OVERLOAD_DBUV },
    gnss: { driver: 'nmea', link: gnss },
    motion: { driver: 'line', link: motion, metresPerPulse: 0.05 },
    antennaHeight: 2,
    channels: [{ name: 'GSM', frequency: FREQUENCY_HZ, antennaFactor: 27, threshold: 45 }],
  }) satisfies Plan;

export function navigationOf(world: World): SimulatedDevice[] {
  const { gnss, motion } = planOver('', '', '');
  return [simulatedGnss(gnss, world), simulatedMotion(motion, world)];
}

/** Prints by the world's clock, so that it catches up after a hold-up, as an instrument's buffer would. */
export function printer(world: World, perS: number, everyMs: number, levelAt: (tS: number) => number) {
  const tally = { sent: 0, untilS: Infinity };
  const device: SimulatedDevice = (send) => {
    const fromS = world.nowS();
    const timer = setInterval(() => {
      let text = '';
      for (const due = (Math.min(world.nowS(), tally.untilS) - fromS) * perS; tally.sent < due; tally.sent++)
        text += `${levelAt(fromS + tally.sent / perS).toFixed(2)}\n`;
      if (text) send(text);
    }, everyMs);
    return { receive() {}, stop: () => clearInterval(timer) };
  };
  return { device, tally };
}
