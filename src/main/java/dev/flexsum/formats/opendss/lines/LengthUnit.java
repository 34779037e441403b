package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.script.Argument;

enum LengthUnit {
    /** Taken to match whatever it meets, and as a metre in a geometry. */
    NONE(1),
    MI(1609.344),
    KFT(304.8),
    KM(1000),
    M(1),
    FT(0.3048),
    IN(0.0254),
    CM(0.01),
    MM(0.001);

    private final double metres;

    LengthUnit(double metres) {
        this.metres = metres;
    }

    /** By its first two letters. */
    static LengthUnit of(Argument value) {
        return switch (value.lowerCase().substring(0, Math.min(2, value.text().length()))) {
            case "no" -> NONE;
            case "mi" -> MI;
            case "kf" -> KFT;
            case "km" -> KM;
            case "m", "me" -> M;
            case "ft" -> FT;
            case "in" -> IN;
            case "cm" -> CM;
            case "mm" -> MM;
            default -> throw value.refuse("must be one of mi, kft, km, m, ft, in, cm, mm and none");
        };
    }

    double metres() {
        return metres;
    }

    /** How many of another unit make one of this. */
    double in(LengthUnit other) {
        return this == NONE || other == NONE ? 1 : metres / other.metres;
    }
}
