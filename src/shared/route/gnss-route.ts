import { FixStatus } from '../observations.ts';
import { DistanceFrom, type DistanceAccount } from './distance-account.ts';
import { blankFix, copyFix, fixSigmaM, isImpossible, Stepper, type ClockedFix } from './fixes.ts';
import { compassDeg, distanceM, norm, RADIANS_PER_DEGREE } from './geodesy.ts';
import { blankLeg, DENSE_S, type Leg } from './legs.ts';
import { Movement } from './movement.ts';
import { SpeedCheck } from './speed-check.ts';
import { blankPoint, TrackSource, type Track } from './track.ts';

/** At this speed by the receiver, the vehicle is moving beyond doubt. */
export const MOVING_MPS = 1.5;
const LEG_S = 0.9;
/** A receiver that loses its fix at rest finds it again this near. */
const PARKED_GAP = { withinM: 15, belowMps: 0.7 };

/** Fixes that are being judged, since the vehicle may be parked or the speed wrong. */
interface Spell {
  movement: Movement;
  /** The leg that is being gathered, and where the one before it ended. */
  leg: Leg;
  eastM: number;
  northM: number;
}

/** The track from GNSS alone: distance by the receiver's speed where that can be believed, else by positions. */
export class GnssRoute {
  #track: Track;
  #metres: Float64Array;
  #timed: boolean;
  #stepper = new Stepper();
  #check = new SpeedCheck();
  #spell?: Spell;
  #point = blankPoint();
  #last = blankFix();
  #driving = false;

  /** Without `timed`, the fixes' times only count rows, and every step counts. */
  constructor(track: Track, account: DistanceAccount, timed: boolean) {
    this.#track = track;
    this.#metres = account.metres;
    this.#timed = timed;
  }

  take(fix: ClockedFix): void {
    const track = this.#track;
    const point = this.#point;
    const last = this.#last;
    const follows = !Number.isNaN(last.tS) && !fix.afterGap;
    if (!follows) this.flush();
    point.tS = fix.tS;
    point.utcMs = fix.utcMs;
    point.lat = fix.lat;
    point.lon = fix.lon;
    point.speedMps = fix.speedMps;
    point.headingDeg = fix.courseDeg;
    point.sigmaM = fixSigmaM(fix);
    point.source = fix.status === FixStatus.reckoned ? TrackSource.deadReckoning : TrackSource.gnss;
    point.afterGap = false;
    if (follows) {
      this.#step(fix);
    } else {
      point.distanceM = track.length ? track.lengthM + this.#joinM(fix) : 0;
      track.add(point);
    }
    copyFix(fix, last);
  }

  /** Decides all that is waiting. The next fix joins on to whatever point is last by then. */
  flush(): void {
    this.#endSpell(false);
    this.#check.restart();
    this.#last.tS = NaN;
    this.#driving = false;
  }

  /** From the track's last point, across a gap or from a stretch that the motion sensor measured. */
  #joinM(fix: ClockedFix): number {
    const track = this.#track;
    const i = track.length - 1;
    const [straightM, stepS] = [distanceM(track.between(i, 1), fix), fix.tS - track.tS[i]];
    const gap = (this.#point.afterGap = fix.afterGap || isImpossible(straightM, stepS));
    const fasterMps = Math.max(track.speedMps[i], fix.speedMps);
    if (straightM < PARKED_GAP.withinM && fasterMps < PARKED_GAP.belowMps) return 0;
    if (gap) return straightM;
    const bySpeedM = ((track.speedMps[i] + fix.speedMps) / 2) * stepS;
    // A wheel sensor that failed unnoticed has left the track behind.
    const bySpeed = straightM < bySpeedM + PARKED_GAP.withinM;
    this.#metres[bySpeed ? DistanceFrom.gnssSpeed : DistanceFrom.positions] += bySpeed ? bySpeedM : straightM;
    return bySpeed ? bySpeedM : straightM;
  }

  #step(fix: ClockedFix): void {
    const point = this.#point;
    const last = this.#last;
    const check = this.#check;
    const stepS = fix.clockS - last.clockS;
    this.#stepper.step(last, fix);
    const { eastM, northM } = this.#stepper;
    let stepM = norm(eastM, northM);
    if (stepM > 2000) stepM = distanceM(last, fix);
    if (Number.isNaN(point.headingDeg) && stepM > 0)
      point.headingDeg = compassDeg(Math.atan2(eastM, northM) / RADIANS_PER_DEGREE);
    if (!this.#timed) return this.#add(stepM, DistanceFrom.positions);

    let bySpeedM = stepS > DENSE_S ? NaN : ((last.speedMps + fix.speedMps) / 2) * stepS;
    // One absurd speed.
    if (bySpeedM > 3 * stepM + 60 * stepS + 1) bySpeedM = NaN;
    if (!Number.isNaN(bySpeedM)) {
      const before = check.verdict;
      check.add(stepS, bySpeedM, eastM, northM);
      if (check.verdict === 'wrong') {
        if (before !== 'wrong') this.#spell?.movement.distrustSpeed();
        bySpeedM = point.speedMps = NaN;
      }
    }
    if (bySpeedM >= 0 && last.speedMps >= MOVING_MPS && fix.speedMps >= MOVING_MPS && !check.doubtful) {
      this.#endSpell(true);
      this.#driving = true;
      return this.#add(bySpeedM, DistanceFrom.gnssSpeed);
    }
    const spell = (this.#spell ??= this.#newSpell());
    const { leg } = spell;
    leg.endS = fix.clockS;
    leg.durationS += stepS;
    leg.eastM += eastM;
    leg.northM += northM;
    leg.pathM += stepM;
    leg.bySpeedM += bySpeedM;
    leg.points++;
    // Until the leg is decided, this holds the point's weight in it.
    point.distanceM = bySpeedM >= 0 ? bySpeedM : stepM;
    this.#track.stage(point);
    if (leg.durationS >= LEG_S) this.#endLeg(spell);
  }

  #add(stepM: number, from: number): void {
    this.#metres[from] += stepM;
    this.#point.distanceM = this.#track.lengthM + stepM;
    this.#track.add(this.#point);
  }

  #newSpell(): Spell {
    const { clockS } = this.#last;
    const movement = new Movement(clockS, this.#driving, (leg, moved) => this.#commit(leg, moved));
    return { movement, leg: blankLeg(clockS), eastM: 0, northM: 0 };
  }

  #endLeg(spell: Spell): void {
    const { leg } = spell;
    // Within a second, what a path has over its chord is jitter.
    leg.pathM = leg.points === 1 ? leg.pathM : norm(leg.eastM - spell.eastM, leg.northM - spell.northM);
    leg.smoothEastM = spell.eastM = leg.eastM;
    leg.smoothNorthM = spell.northM = leg.northM;
    spell.leg = blankLeg(leg.endS, leg.eastM, leg.northM);
    spell.movement.add(leg, this.#check.doubtful);
  }

  #endSpell(goesOn: boolean): void {
    if (!this.#spell) return;
    if (this.#spell.leg.points) this.#endLeg(this.#spell);
    this.#spell.movement.finish(goesOn);
    this.#spell = undefined;
  }

  #commit({ bySpeedM, pathM, points, durationS }: Leg, moved: boolean): void {
    const track = this.#track;
    const [first, startM] = [track.length, track.lengthM];
    const bySpeed = bySpeedM >= 0;
    const legM = !moved ? 0 : bySpeed ? bySpeedM : pathM;
    this.#metres[bySpeed ? DistanceFrom.gnssSpeed : DistanceFrom.positions] += legM;
    let total = 0;
    for (let i = first; i < first + points; i++) total += track.distanceM[i];
    for (let i = first, sum = 0; i < first + points; i++) {
      sum += track.distanceM[i];
      if (Number.isNaN(track.speedMps[i]) && durationS > 0) track.speedMps[i] = legM / durationS;
      track.commit(startM + legM * (total ? sum / total : 1));
    }
  }
}
