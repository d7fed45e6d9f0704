package dev.larch.script.painless;

import dev.larch.common.json.JsonObject;
import dev.larch.script.ScriptContext;
import dev.larch.script.painless.library.AllowList;
import dev.larch.script.painless.library.ScriptMember;
import dev.larch.script.painless.library.ScriptMembers;
import dev.larch.script.painless.runtime.Casts;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Describes what scripts of a context may use, for editors and for {@code _scripts/painless/_context}. */
public final class PainlessReference {
    private PainlessReference() {}

    /** The variables and the result of a context. */
    public static JsonObject signature(ScriptContext context) {
        List<JsonObject> parameters = context.variables().stream()
                .filter(variable -> !variable.name().equals(ScriptContext.FUNCTIONS))
                .map(variable ->
                        JsonObject.of("type", javaName(variable.type())).with("name", variable.name()))
                .toList();
        JsonObject execute = JsonObject.of("name", "execute")
                .with("return_type", javaName(context.returnType()))
                .with("params", parameters);
        return JsonObject.of("name", context.contextName()).with("methods", List.of(execute));
    }

    /** The classes with the members that each adds to its supertypes, and the functions of the context. */
    public static JsonObject api(ScriptContext context) {
        List<JsonObject> functions = context.functions().stream()
                .map(function -> function.split("/"))
                .map(parts -> JsonObject.of("name", parts[0])
                        .with("return", "double")
                        .with("parameters", Collections.nCopies(Integer.parseInt(parts[1]), "def")))
                .toList();
        return JsonObject.builder()
                .put("name", context.contextName())
                .put(
                        "classes",
                        AllowList.classes().stream()
                                .map(PainlessReference::describe)
                                .toList())
                .put("imported_methods", functions)
                .put("class_bindings", List.of())
                .put("instance_bindings", List.of())
                .build();
    }

    private static JsonObject describe(Class<?> type) {
        Predicate<ScriptMember> isConstructor = member -> member.name().equals(ScriptMember.CONSTRUCTOR);
        List<JsonObject> constants = ScriptMembers.constants(type).stream()
                .map(field -> JsonObject.of("declaring", type.getName())
                        .with("name", field.getName())
                        .with("type", Casts.nameOf(field.getType())))
                .toList();
        return JsonObject.builder()
                .put("name", type.getName())
                .put("imported", true)
                .put("constructors", members(type, isConstructor))
                .put("static_methods", members(type, isConstructor.negate().and(ScriptMember::isStatic)))
                .put("methods", members(type, member -> !member.isStatic()))
                .put("static_fields", constants)
                .put("fields", List.of())
                .build();
    }

    private static List<JsonObject> members(Class<?> type, Predicate<ScriptMember> wanted) {
        return ScriptMembers.declared(type).stream()
                .filter(wanted)
                .sorted(Comparator.comparing(ScriptMember::name)
                        .thenComparing(member -> member.parameters().size()))
                .map(member -> JsonObject.of("declaring", type.getName())
                        .with("name", member.name())
                        .with("return", Casts.nameOf(member.returnType()))
                        .with(
                                "parameters",
                                member.parameters().stream().map(Casts::nameOf).toList()))
                .toList();
    }

    private static String javaName(String type) {
        return Typed.resolve(type, 0).getTypeName();
    }
}
