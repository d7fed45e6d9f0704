package dev.larch.server.transfer.input;

import dev.larch.common.json.JsonObject;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;

/** A file that has been checked, and is ready to be read as documents. */
public interface RowSource {
    void forEach(Consumer<InputRow> consumer) throws IOException;

    /** The mapping of each field whose type the file settles better than its first value would. */
    default Map<String, JsonObject> fieldMappings() {
        return Map.of();
    }
}
