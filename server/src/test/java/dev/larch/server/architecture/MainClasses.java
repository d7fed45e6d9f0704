package dev.larch.server.architecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;

/** The product's classes, read once for all the rules. */
final class MainClasses {
    static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/")
                    && !location.contains("-test-")
                    && !location.contains("-tests.jar"))
            .importPackages("dev.larch");

    private MainClasses() {}
}
