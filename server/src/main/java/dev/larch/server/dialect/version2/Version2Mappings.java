package dev.larch.server.dialect.version2;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.Reply;
import java.util.function.UnaryOperator;

/** The mapping APIs in the 2.4 dialect. */
final class Version2Mappings {
    private Version2Mappings() {}

    /** No mapping was typeless, not even one that is put without a type in the path. */
    static Reply put(Translation call) {
        return call.byDefault("include_type_name", "true").serve();
    }

    /** A type that does not exist was no error. */
    static Reply get(Translation call) {
        try {
            JsonObject found = JsonEdit.values(FoundParts.of(call.serve().json()), Version2Mappings::showIndex);
            return Reply.ok(call.has("type") ? FoundParts.having("mappings", found) : found);
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.TYPE_MISSING)) {
                throw failure;
            }
            return Reply.ok(JsonObject.EMPTY);
        }
    }

    static Reply getFields(Translation call) {
        return call.serve(
                reply -> FoundParts.having("mappings", JsonEdit.values(reply, Version2Mappings::fieldMappings)));
    }

    /** Takes an index or a template. */
    static JsonObject showIndex(JsonObject index) {
        return JsonEdit.of(index)
                .object("mappings", types -> JsonEdit.values(types, OldMappings::showType))
                .done();
    }

    private static JsonObject fieldMappings(JsonObject index) {
        UnaryOperator<JsonObject> field = entry -> JsonEdit.of(entry)
                .object("mapping", named -> JsonEdit.values(named, OldMappings::showField))
                .done();
        return JsonEdit.of(index)
                .object(
                        "mappings",
                        types -> FoundParts.notEmpty(JsonEdit.values(types, fields -> JsonEdit.values(fields, field))))
                .done();
    }
}
