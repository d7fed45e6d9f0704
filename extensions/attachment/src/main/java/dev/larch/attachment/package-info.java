/** The plugin that extracts text from attachments with Apache Tika. */
package dev.larch.attachment;
