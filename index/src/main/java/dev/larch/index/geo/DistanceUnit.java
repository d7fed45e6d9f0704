package dev.larch.index.geo;

import dev.larch.common.error.LarchException;
import java.util.List;

/** The units in which a distance may be given. */
public enum DistanceUnit {
    INCH(0.0254, "in", "inch"),
    YARD(0.9144, "yd", "yards"),
    FEET(0.3048, "ft", "feet"),
    KILOMETERS(1000, "km", "kilometers"),
    NAUTICAL_MILES(1852, "NM", "nmi", "nauticalmiles"),
    MILLIMETERS(0.001, "mm", "millimeters"),
    CENTIMETERS(0.01, "cm", "centimeters"),
    MILES(1609.344, "mi", "miles"),
    METERS(1, "m", "meters");

    private final double meters;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> names;

    DistanceUnit(double meters, String... names) {
        this.meters = meters;
        this.names = List.of(names);
    }

    public static DistanceUnit of(String name) {
        for (DistanceUnit unit : values()) {
            if (unit.names.contains(name)) {
                return unit;
            }
        }
        throw LarchException.illegalArgument("No distance unit match [" + name + "]");
    }

    /** Reads a distance such as "12km"; a bare number is in metres. */
    public static double parseMeters(String text) {
        return parseMeters(text, METERS);
    }

    public static double parseMeters(String text, DistanceUnit unitOfBareNumber) {
        // The constants are so ordered that no name is tried before a longer one that ends with it.
        for (DistanceUnit unit : values()) {
            for (String name : unit.names) {
                if (text.endsWith(name)) {
                    return unit.toMeters(Double.parseDouble(text.substring(0, text.length() - name.length())));
                }
            }
        }
        return unitOfBareNumber.toMeters(Double.parseDouble(text));
    }

    public double toMeters(double distance) {
        return distance * meters;
    }

    public double fromMeters(double distance) {
        return distance / meters;
    }

    public String symbol() {
        return names.getFirst();
    }
}
