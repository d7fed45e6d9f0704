package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The codec between nodes is reflective, so an innocent change of a record can change the protocol. */
class WireShapeTest {
    private static final Path RECORDED = Installation.RELEASES.resolve("wire.txt");
    private static final String HELLO = "dev.larch.cluster.transport.Hello";
    private static final List<String> ROOTS = List.of(
            HELLO,
            "dev.larch.cluster.transport.Envelope",
            "dev.larch.cluster.transport.Envelope$Reply",
            "dev.larch.cluster.transport.Frame$Kind",
            "dev.larch.cluster.wire.Tag");

    /** The protocol's number, and then the shapes. */
    private static final List<String> TODAY = new ArrayList<>();

    @BeforeAll
    static void describeThisBuild() throws ReflectiveOperationException, IOException {
        Field protocol = Class.forName(HELLO).getDeclaredField("PROTOCOL");
        protocol.setAccessible(true);
        TODAY.add("protocol " + protocol.getLong(null));
        TODAY.addAll(WireShapes.reachableFrom(
                ROOTS,
                new ClassFileImporter()
                        .withImportOption(location -> !location.contains("/test-classes/"))
                        .importPackages("dev.larch")));
        if (Boolean.getBoolean("record")) {
            Files.write(RECORDED, TODAY);
        }
    }

    @Test
    void everyChangeOfShapeIsRecorded() throws IOException {
        List<String> recorded = Files.readAllLines(RECORDED);
        List<String> changes = Stream.concat(
                        recorded.stream().filter(line -> !TODAY.contains(line)).map(line -> "- " + line),
                        TODAY.stream().filter(line -> !recorded.contains(line)).map(line -> "+ " + line))
                .toList();
        assertThat(changes)
                .as("if these changes are meant, run this test with -Drecord=true and commit releases/wire.txt")
                .isEmpty();
    }

    @Test
    void aReleasedProtocolNumberKeepsItsShapes() throws IOException {
        try (Stream<Path> releases = Files.list(Installation.RELEASES)) {
            for (Path release : releases.filter(Files::isDirectory).toList()) {
                List<String> released = Files.readAllLines(release.resolve("wire.txt"));
                assertThat(released.equals(TODAY) || !released.getFirst().equals(TODAY.getFirst()))
                        .as("the shapes differ from those of %s, so raise Hello.PROTOCOL", release.getFileName())
                        .isTrue();
            }
        }
    }
}
