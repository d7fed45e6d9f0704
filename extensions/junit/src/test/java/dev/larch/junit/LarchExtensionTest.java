package dev.larch.junit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LarchExtensionTest {
    @RegisterExtension
    static final LarchExtension LARCH = new LarchExtension(builder -> builder.setting("cluster.name", "orchard"));

    private static Larch first;

    @BeforeAll
    static void remember(Larch larch) {
        first = larch;
    }

    @Test
    void testsShareOneConfiguredNode(Larch larch) throws IOException {
        assertThat(larch).isSameAs(first);
        try (InputStream reply = larch.uri().toURL().openStream()) {
            assertThat(reply.readAllBytes()).asString().contains("\"cluster_name\" : \"orchard\"");
        }
    }
}
