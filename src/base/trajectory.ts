import { type EcefM, LocalFrame } from './geodesy.js';

export interface Waypoint {
  readonly gpsSeconds: number;
  readonly positionM: EcefM;
}

/** Where the receiver was: on straight lines between waypoints, and at the first or last one outside them. */
export class Trajectory {
  private readonly waypoints: readonly Waypoint[];
  private frame: LocalFrame;
  private index: number = 0;

  constructor(waypoints: readonly Waypoint[], firstFrame: LocalFrame = new LocalFrame(waypoints[0].positionM)) {
    this.waypoints = waypoints;
    this.frame = firstFrame;
  }

  frameAt(gpsSeconds: number): LocalFrame {
    const positionM = this.positionAt(gpsSeconds);
    if (positionM !== this.frame.originM) this.frame = new LocalFrame(positionM);
    return this.frame;
  }

  private positionAt(gpsSeconds: number): EcefM {
    const { waypoints } = this;
    if (gpsSeconds < waypoints[this.index].gpsSeconds) this.index = 0;
    while (this.index + 1 < waypoints.length && waypoints[this.index + 1].gpsSeconds <= gpsSeconds) this.index++;
    const { gpsSeconds: fromS, positionM: from } = waypoints[this.index];
    if (this.index + 1 === waypoints.length || gpsSeconds <= fromS) return from;
    const { gpsSeconds: toS, positionM: to } = waypoints[this.index + 1];
    if (from === to) return from;
    const along = (axis: number): number =>
      from[axis] + ((to[axis] - from[axis]) * (gpsSeconds - fromS)) / (toS - fromS);
    return [along(0), along(1), along(2)];
  }
}
