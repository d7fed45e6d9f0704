package dev.larch.search.script;

import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.common.unit.Durations;
import dev.larch.index.geo.DistanceUnit;
import dev.larch.index.geo.GeoPoint;
import dev.larch.script.ScriptApi;
import dev.larch.script.ScriptGeoPoint;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;

/** The functions that a score script calls without a receiver. Texts are parsed once, not for each document. */
final class ScoreScriptFunctions implements ScriptApi {
    private static final int MAX_REMEMBERED = 64;
    private static final int RANDOM_BITS = 24;

    private final LeafDocument document;
    private final Map<String, GeoPoint> points = new HashMap<>();
    private final Map<String, Double> meters = new HashMap<>();
    private final Map<String, Long> instants = new HashMap<>();
    private final Map<String, Duration> durations = new HashMap<>();

    ScoreScriptFunctions(LeafDocument document) {
        this.document = document;
    }

    public double saturation(double value, double pivot) {
        return value / (pivot + value);
    }

    public double sigmoid(double value, double pivot, double exponent) {
        return saturation(Math.pow(value, exponent), Math.pow(pivot, exponent));
    }

    public double randomScore(int seed) {
        return random(seed, String.valueOf(document.numberInShard()));
    }

    public double randomScore(int seed, String field) {
        FieldValueList values = document.get(field);
        return random(seed, values.isEmpty() ? "" : values.getValue().toString());
    }

    public double decayNumericLinear(double origin, double scale, double offset, double decay, double value) {
        return linear(reach(value - origin, scale, offset), decay);
    }

    public double decayNumericExp(double origin, double scale, double offset, double decay, double value) {
        return Math.pow(decay, reach(value - origin, scale, offset));
    }

    public double decayNumericGauss(double origin, double scale, double offset, double decay, double value) {
        return gauss(reach(value - origin, scale, offset), decay);
    }

    public double decayGeoLinear(String origin, String scale, String offset, double decay, ScriptGeoPoint value) {
        return linear(reach(origin, scale, offset, value), decay);
    }

    public double decayGeoExp(String origin, String scale, String offset, double decay, ScriptGeoPoint value) {
        return Math.pow(decay, reach(origin, scale, offset, value));
    }

    public double decayGeoGauss(String origin, String scale, String offset, double decay, ScriptGeoPoint value) {
        return gauss(reach(origin, scale, offset, value), decay);
    }

    public double decayDateLinear(String origin, String scale, String offset, double decay, ZonedDateTime value) {
        return linear(reach(origin, scale, offset, value), decay);
    }

    public double decayDateExp(String origin, String scale, String offset, double decay, ZonedDateTime value) {
        return Math.pow(decay, reach(origin, scale, offset, value));
    }

    public double decayDateGauss(String origin, String scale, String offset, double decay, ZonedDateTime value) {
        return gauss(reach(origin, scale, offset, value), decay);
    }

    private double reach(String origin, String scale, String offset, ScriptGeoPoint value) {
        GeoPoint center = parsed(points, origin, GeoPoint::parse);
        return reach(
                GeoPoint.arcDistance(center.lat(), center.lon(), value.lat(), value.lon()),
                parsed(meters, scale, DistanceUnit::parseMeters),
                parsed(meters, offset, DistanceUnit::parseMeters));
    }

    private double reach(String origin, String scale, String offset, ZonedDateTime value) {
        long center = parsed(instants, origin, ScoreScriptFunctions::parseOrigin);
        return reach(
                (double) value.toInstant().toEpochMilli() - center,
                (double) parsed(durations, scale, text -> Durations.parse(text, "scale"))
                        .toMillis(),
                (double) parsed(durations, offset, text -> Durations.parse(text, "offset"))
                        .toMillis());
    }

    private static long parseOrigin(String origin) {
        if (DateMath.usesNow(origin)) {
            throw new IllegalArgumentException("the origin of a decay function in a script cannot use [now]");
        }
        return DateMath.parseMillis(origin, DateFormatter.DEFAULT, 0, false, null);
    }

    /** How many scales the value lies beyond the offset. */
    private static double reach(double distance, double scale, double offset) {
        return Math.max(0, Math.abs(distance) - offset) / scale;
    }

    private static double linear(double reach, double decay) {
        return Math.max(0, 1 - reach * (1 - decay));
    }

    private static double gauss(double reach, double decay) {
        return Math.pow(decay, reach * reach);
    }

    private double random(int seed, String text) {
        int hash = StringHelper.murmurhash3_x86_32(
                new BytesRef(text), 31 * document.indexName().hashCode() + seed);
        return Math.scalb((double) (hash >>> (Integer.SIZE - RANDOM_BITS)), -RANDOM_BITS);
    }

    private static <T> T parsed(Map<String, T> known, String text, Function<String, T> parser) {
        if (known.size() > MAX_REMEMBERED) {
            known.clear();
        }
        return known.computeIfAbsent(text, parser);
    }
}
