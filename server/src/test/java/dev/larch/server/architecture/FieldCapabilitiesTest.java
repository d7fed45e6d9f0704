package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import dev.larch.index.mapping.field.FieldType;
import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.InvokeDynamicEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.instruction.TypeCheckInstruction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Outside {@code index.mapping}, code asks what a field can do and never which type it is. */
class FieldCapabilitiesTest {
    private static final JavaClass FIELD_TYPE = MainClasses.ALL.get(FieldType.class);

    /** Fields that the mapping hands out under their own class. They may be used, and still not be tested for. */
    private static final Set<String> HANDED_OUT = Set.of("PrefixField", "ShingleField", "JoinFieldType");

    /** It counts the fields of each type, whatever the types are. */
    private static final String TYPE_CENSUS = "ClusterStatistics";

    private static final Pattern NAME_IN_MESSAGE = Pattern.compile("\\+ [\\w.()]+\\.typeName\\(\\)(?!\\.)");

    @Test
    void nobodyNamesTheClassOfAField() throws IOException {
        Set<String> classes = FIELD_TYPE.getAllSubclasses().stream()
                .map(type -> type.getName().replace('.', '/'))
                .collect(Collectors.toSet());
        assertThat(classes).hasSizeGreaterThan(20);
        List<String> faults = new ArrayList<>();
        for (JavaClass type : outsideTheMapping()) {
            ClassModel model = bytecodeOf(type);
            Set<String> testedFor = classesTestedFor(model);
            for (PoolEntry entry : model.constantPool()) {
                if (entry instanceof ClassEntry named && classes.contains(named.asInternalName())) {
                    String name = named.asSymbol().displayName();
                    if (!HANDED_OUT.contains(name) || testedFor.contains(name)) {
                        faults.add(type.getName() + " names " + name);
                    }
                }
            }
        }
        assertThat(faults).as("give FieldType the capability that is meant").isEmpty();
    }

    @Test
    void theNameOfATypeGoesOnlyIntoMessages() throws IOException {
        List<JavaAccess<?>> reads = outsideTheMapping().stream()
                .filter(type -> !type.getSimpleName().equals(TYPE_CENSUS))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> access.getName().equals("typeName") && isInTheMapping(access.getTargetOwner()))
                .toList();
        assertThat(reads).isNotEmpty();
        List<String> faults = new ArrayList<>();
        for (JavaAccess<?> read : reads) {
            String line = Files.readAllLines(sourceOf(read.getOriginOwner())).get(read.getLineNumber() - 1);
            if (!line.contains("typeName")
                    || NAME_IN_MESSAGE.matcher(line).replaceAll("").contains("typeName")) {
                faults.add(read.getSourceCodeLocation() + line);
            }
        }
        assertThat(faults).as("give FieldType the capability that is meant").isEmpty();
    }

    private static boolean isInTheMapping(JavaClass type) {
        return (type.getPackageName() + ".").startsWith("dev.larch.index.mapping.");
    }

    private static List<JavaClass> outsideTheMapping() {
        return MainClasses.ALL.stream().filter(type -> !isInTheMapping(type)).toList();
    }

    private static ClassModel bytecodeOf(JavaClass type) throws IOException {
        try (InputStream in = FieldCapabilitiesTest.class.getResourceAsStream(
                "/" + type.getName().replace('.', '/') + ".class")) {
            return ClassFile.of().parse(in.readAllBytes());
        }
    }

    /** The classes of {@code instanceof} and of the cases of a switch, which ArchUnit does not see. */
    private static Set<String> classesTestedFor(ClassModel model) {
        Set<String> names = new HashSet<>();
        model.methods().stream()
                .flatMap(method -> method.code().stream())
                .flatMap(code -> code.elementStream())
                .forEach(element -> {
                    if (element instanceof TypeCheckInstruction check && check.opcode() == Opcode.INSTANCEOF) {
                        names.add(check.type().asSymbol().displayName());
                    }
                });
        for (PoolEntry entry : model.constantPool()) {
            if (entry instanceof InvokeDynamicEntry call) {
                call.bootstrap().arguments().stream()
                        .filter(ClassEntry.class::isInstance)
                        .forEach(argument ->
                                names.add(((ClassEntry) argument).asSymbol().displayName()));
            }
        }
        return names;
    }

    /** A module's folder is named as the first part of its packages. */
    private static Path sourceOf(JavaClass type) {
        String[] parts = type.getPackageName().split("\\.", -1);
        return Path.of("..", parts[2], "src", "main", "java")
                .resolve(String.join("/", parts))
                .resolve(type.getSourceCodeLocation().getSourceFileName());
    }
}
