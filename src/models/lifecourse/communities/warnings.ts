/** What stays the same when several communities give one warning: its first sentence, without the numbers. */
function subjectOf(warning: string): string {
  const [sentence] = warning.split(/\. (?=[A-Z])/);
  return sentence.replace(/\b\d[\d,.]*(?: years?\b)?/g, "#");
}

/** Makes one warning of those that several communities give. */
export class MergedWarnings {
  private readonly bySubject = new Map<string, { readonly text: string; readonly first: number; count: number }>();
  private communities = 0;

  /** Takes each community's warnings, in order. */
  add(warnings: readonly string[]): void {
    this.communities++;
    const seen = new Set<string>();
    for (const text of warnings) {
      // Two warnings of one community are about different things, however alike they read.
      let subject = subjectOf(text);
      while (seen.has(subject)) subject += "+";
      seen.add(subject);
      const known = this.bySubject.get(subject);
      if (known) known.count++;
      else this.bySubject.set(subject, { text, first: this.communities, count: 1 });
    }
  }

  /** Each is the first community's to give it, and says so unless it has no figures and holds for all. */
  list(): string[] {
    const { communities } = this;
    return [...this.bySubject.values()].map(({ text, first, count }) => {
      if (count === communities && !/\d/.test(text)) return text;
      const others = count === 1 ? "no more" : `${count - 1} more`;
      return `${text} (This is of community ${first} alone. It happened in ${others} of the ${communities}.)`;
    });
  }
}
