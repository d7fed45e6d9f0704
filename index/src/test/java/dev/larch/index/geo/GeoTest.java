package dev.larch.index.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import java.util.Random;
import org.apache.lucene.geo.Rectangle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Points, cells, distances and shapes as text. */
class GeoTest {
    @Test
    void aGeohashHoldsItsPoint() {
        assertThat(GeoHashes.toText(57.64911, 10.40744, 11)).isEqualTo("u4pruydqqvj");
        Random random = new Random(1);
        for (int round = 0; round < 1000; round++) {
            double lat = random.nextDouble(-90, 90);
            double lon = random.nextDouble(-180, 180);
            Rectangle cell = GeoHashes.bounds(GeoHashes.toText(lat, lon, random.nextInt(1, 13)));
            assertThat(lat).isBetween(cell.minLat, cell.maxLat);
            assertThat(lon).isBetween(cell.minLon, cell.maxLon);
        }
    }

    @Test
    void neighborsWrapAtTheDateLineAndEndAtThePole() {
        assertThat(GeoHashes.neighbors("z")).containsExactlyInAnyOrder("y", "w", "x", "8", "b");
    }

    /** The expected lengths are those that Elasticsearch 7.10.2 chooses. */
    @ParameterizedTest
    @CsvSource({"2cm,12", "58m,7", "5km,5", "8km,4", "2100km,1", "3,3"})
    void aDistanceGivesTheLengthOfAGeohash(String precision, int length) {
        assertThat(GeoHashes.parsePrecision(precision)).isEqualTo(length);
    }

    @Test
    void tilesCoverThePolesAndReadBack() {
        long tile = GeoTiles.encode(52.374081, 4.912350, 8);
        assertThat(GeoTiles.toText(tile)).isEqualTo("8/131/84");
        assertThat(GeoTiles.fromText("8/131/84")).isEqualTo(tile);
        assertThat(GeoTiles.toText(GeoTiles.encode(-90, 180, 2))).isEqualTo("2/3/3");
    }

    @ParameterizedTest
    @CsvSource({"1nmi,1852", "1mi,1609.344", "5mm,0.005", "2kilometers,2000", "7,7"})
    void aUnitIsNotMistakenForOneThatEndsAlike(String text, double meters) {
        assertThat(DistanceUnit.parseMeters(text)).isEqualTo(meters);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[2,1]", "[2,1,9]", "\"1, 2\"", "{\"lat\":\"1\",\"lon\":2}", "\"point (2 1)\""})
    void everyFormOfAPointReadsTheSame(String json) {
        assertThat(GeoPoint.parse(JsonText.parse(json))).isEqualTo(new GeoPoint(1, 2));
    }

    @Test
    void passingAPoleLeadsToTheOppositeMeridian() {
        assertThat(new GeoPoint(100, 10).normalized()).isEqualTo(new GeoPoint(80, -170));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MULTIPOINT (1.0 2.0, 3.0 4.0)",
                "MULTIPOLYGON (((0.0 0.0, 9.0 0.0, 9.0 9.0, 0.0 0.0), (5.0 1.0, 6.0 1.0, 6.0 2.0, 5.0 1.0)))",
                "GEOMETRYCOLLECTION (BBOX (1.0, 2.0, 4.0, 3.0),LINESTRING (1.0 2.0, 3.0 4.0))"
            })
    void aShapeSurvivesBothNotations(String text) {
        assertThat(GeoShape.parse(GeoShape.parse(Json.of(text)).toGeoJson()).toWellKnownText())
                .isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "POINT (1)",
                "POINT (1 2) x",
                "POLYGON ((0 0, 1 0, 1 1))",
                "POLYGON ((0 0, 9 9, 9 0, 0 9, 0 0))",
                "LINESTRING (0 0, 0 NaN)"
            })
    void aFaultyShapeIsRefused(String text) {
        assertThatThrownBy(() -> ShapeGeometry.toLucene(GeoShape.parse(Json.of(text)), false))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        error -> assertThat(error.status()).isEqualTo(400));
    }
}
