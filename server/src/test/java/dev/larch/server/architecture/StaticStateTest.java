package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The nodes of one JVM share nothing that grows with use: a cache belongs to a node. */
class StaticStateTest {
    /** These describe the process itself, so there is one of each however many nodes it runs. */
    private static final List<String> OF_THE_PROCESS = List.of(
            // The operating system grants a file lock to a process, and drops it when any of its channels closes.
            "DataFolder.HELD",
            // The loaded classes by name: a ClassValue in reverse.
            "WireTypes.KNOWN");

    private static final List<String> UNMODIFIABLE = List.of(
            "java.util.ImmutableCollections$",
            "java.util.Collections$Unmodifiable",
            "java.util.Collections$Empty",
            "dev.larch.cluster.state.StoredSection");

    @Test
    void noStaticFieldCanBeAssigned() {
        assertThat(staticFields().filter(field -> !field.getModifiers().contains(JavaModifier.FINAL)))
                .isEmpty();
    }

    @Test
    void noCacheIsStatic() {
        assertThat(staticFields().filter(field -> isCache(field.getRawType()))).isEmpty();
    }

    @Test
    void staticMapsAndCollectionsCannotChange() {
        ClassLoader apart = new LoaderApart();
        assertThat(staticFields()
                        .filter(field -> field.getRawType().isAssignableTo(Map.class)
                                || field.getRawType().isAssignableTo(Collection.class))
                        .filter(field -> UNMODIFIABLE.stream().noneMatch(classOfValue(field, apart)::startsWith))
                        .map(field -> field.getOwner().getSimpleName() + "." + field.getName()))
                .containsExactlyInAnyOrderElementsOf(OF_THE_PROCESS);
    }

    private static Stream<JavaField> staticFields() {
        return MainClasses.ALL.stream()
                .flatMap(type -> type.getFields().stream())
                .filter(field -> field.getModifiers().contains(JavaModifier.STATIC))
                .filter(field -> !field.getModifiers().contains(JavaModifier.SYNTHETIC));
    }

    /** A class that is named as a cache, or that has one. */
    private static boolean isCache(JavaClass type) {
        return Stream.concat(Stream.of(type), type.getFields().stream().map(JavaField::getRawType))
                .anyMatch(part -> part.getSimpleName().matches(".*Caches?"));
    }

    private static String classOfValue(JavaField described, ClassLoader loader) {
        try {
            Field field = loader.loadClass(described.getOwner().getName()).getDeclaredField(described.getName());
            field.setAccessible(true);
            return field.get(null).getClass().getName();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** Reading a field initialises its class, which other tests in this JVM should not notice. */
    private static final class LoaderApart extends ClassLoader {
        LoaderApart() {
            super(StaticStateTest.class.getClassLoader());
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("dev.larch.")) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
                byte[] bytes = file.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException failure) {
                throw new ClassNotFoundException(name, failure);
            }
        }
    }
}
