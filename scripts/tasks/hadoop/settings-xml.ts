import XmlBuilder from "fast-xml-builder";

/** Settings as one of Hadoop's configuration files. */
export function settingsXml(settings: Record<string, string | number | boolean>): string {
  const property = Object.entries(settings).map(([name, value]) => ({ name, value: String(value) }));
  return new XmlBuilder({ format: true }).build({ configuration: { property } });
}
