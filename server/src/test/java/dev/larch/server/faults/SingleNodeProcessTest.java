package dev.larch.server.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node that is alone pays nothing for clusters. */
@Tag("slow")
class SingleNodeProcessTest {
    @Test
    void loadsNeitherRatisNorTheTransport(@TempDir Path folder) throws IOException {
        Path classes = folder.resolve("classes.log");
        NodeProcess node = new NodeProcess(folder, Map.of(), _ -> {});
        try {
            node.start("-Xlog:class+load:file=" + classes + "::filecount=0").join();
            node.client().put("/books/_doc/1?refresh=true", "{'title':'Larch'}").ok();
            assertThat(node.client().get("/books/_search").number("hits.total.value"))
                    .isEqualTo(1);
        } finally {
            node.shutDown();
        }

        List<String> loaded = Files.readAllLines(classes);
        assertThat(loaded).anyMatch(line -> line.contains("dev.larch.cluster.Cluster "));
        assertThat(loaded.stream().filter(line -> line.contains("org.apache.ratis") || line.contains(".Transport ")))
                .isEmpty();
    }
}
