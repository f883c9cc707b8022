// The physical constants. Each system's orbits must be evaluated with the values that they were fitted with.

export const LIGHT_SPEED_M_PER_S = 299_792_458;
/** The length of a millisecond of light time. */
export const MILLISECOND_M: number = LIGHT_SPEED_M_PER_S / 1000;

/** WGS 84. */
export const EQUATOR_RADIUS_M = 6_378_137;
export const FLATTENING: number = 1 / 298.257223563;
/** The Earth's gravitational constant, as Galileo, BeiDou, GLONASS and today's WGS 84 have it. */
export const EARTH_GM_M3_PER_S2 = 3.986004418e14;
/** The older value that GPS, QZSS and NavIC keep. */
export const GPS_GM_M3_PER_S2 = 3.986005e14;
/** As GPS, Galileo, QZSS and NavIC have it. */
export const EARTH_ROTATION_RAD_PER_S = 7.2921151467e-5;
/** As BeiDou and GLONASS have it. */
export const ROUNDED_EARTH_ROTATION_RAD_PER_S = 7.292115e-5;
/** PZ-90, GLONASS's frame. */
export const PZ90_EQUATOR_RADIUS_M = 6_378_136;

export const L1_HZ = 1575.42e6;
export const L2_HZ = 1227.6e6;
export const L5_HZ = 1176.45e6;
export const B1I_HZ = 1561.098e6;
