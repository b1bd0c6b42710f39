#include "postproc/report/page.h"

#include "common/case/requests.h"
#include "common/case/soil/soil.h"
#include "common/model/structure.h"
#include "common/text/text.h"
#include "common/version.h"
#include "postproc/report/style.h"

static const char page_name[] = "report.html";

// As an image, an SVG can run no script and its ids cannot clash with another's.
static void embed(FILE *page, const char *svg) {
    fputs("data:image/svg+xml,", page);
    for (const unsigned char *c = (const unsigned char *)svg; *c; c++) {
        if (*c <= ' ' && c[1] <= ' ')
            continue;
        if (*c == '"' || *c == '#' || *c == '%' || *c == '&' || *c == '<' || *c == '>')
            fprintf(page, "%%%02X", *c);
        else
            putc_unlocked(*c < ' ' ? ' ' : *c, page);
    }
}

static void write_figure(const rv_report *report, const rv_page_block *figure, const char *svg,
                         FILE *page) {
    FILE *file = rv_post_open(report->job, figure->figure);
    if (!file)
        return;
    fputs(svg, file);
    rv_post_close(report->job, figure->figure, file);
    fprintf(page, "<figure><img alt=\"%s\" src=\"", figure->html);
    embed(page, svg);
    fprintf(page, "\"><figcaption>%s</figcaption></figure>\n", figure->html);
}

static void write_blocks(const rv_report *report, const rv_page_section *section,
                         const rv_strings *figures, FILE *page) {
    for (const rv_page_block *b = section->blocks; b < section->blocks + section->block_count;
         b++) {
        if (!b->figure)
            fputs(b->html, page);
        else if (b->drawing < figures->count)
            write_figure(report, b, figures->items[b->drawing], page);
    }
}

// It names the checks that ask for something, and leads to them.
static void write_verdict(const rv_report *report, FILE *page) {
    const rv_checks *checks = &report->checks;
    const rv_grade overall = rv_overall_grade(*checks);
    fprintf(page, "<aside class=\"overall %s\"><b>Verdict: %s</b><p>%s</p>", rv_grade_word(overall),
            rv_grade_word(overall), rv_report_headline(report));
    rv_strings named = {0};
    for (int i = 0; i < checks->count; i++) {
        const rv_check *check = &checks->items[i];
        if (check->grade < RV_GRADE_CAUTION || rv_text_index(&named, check->name) >= 0)
            continue;
        rv_strings_add(report->pool, &named, "%s", check->name);
        fprintf(page, "<a href=\"#c%d\">%s</a>", i, rv_markup_escape(report->pool, check->name));
    }
    fputs("</aside>\n", page);
}

static void write_opening(const rv_report *report, const rv_strings *figures, FILE *page) {
    rv_pool *pool = report->pool;
    fputs("<div class=\"opening\">", page);
    if (report->finding_count)
        fputs("<dl>", page);
    for (const rv_finding *f = report->findings; f < report->findings + report->finding_count; f++)
        fprintf(page, "<div><dt>%s</dt><dd><b>%s</b>%s</dd></div>\n",
                rv_markup_escape(pool, f->label), rv_markup_escape(pool, f->text),
                rv_markup_escape(pool, f->detail));
    if (report->finding_count)
        fputs("</dl>", page);
    write_verdict(report, page);
    fputs("</div>\n", page);
    write_blocks(report, report->sections, figures, page);
}

static void write_checks(const rv_report *report, FILE *page) {
    fputs("<section id=\"checks\"><h2>Checks</h2>\n", page);
    for (int i = 0; i < report->checks.count; i++) {
        const rv_check *check = &report->checks.items[i];
        fprintf(page,
                "<div class=\"check %s\" id=\"c%d\"><span class=\"badge\">%s</span><b>%s</b>"
                "<span>%s</span></div>\n",
                rv_grade_word(check->grade), i, rv_grade_badge(check->grade),
                rv_markup_escape(report->pool, check->name),
                rv_markup_escape(report->pool, check->text));
    }
    fputs("</section>\n", page);
}

static void write_sections(const rv_report *report, const rv_strings *figures, FILE *page) {
    fputs(report->checks.count ? "<nav><a href=\"#checks\">Checks</a>" : "<nav>", page);
    for (int s = 1; s < report->section_count; s++)
        if (report->sections[s].block_count)
            fprintf(page, "<a href=\"#s%d\">%s</a>", s, report->sections[s].title);
    fputs("</nav>\n", page);
    if (report->checks.count)
        write_checks(report, page);
    for (int s = 1; s < report->section_count; s++) {
        if (!report->sections[s].block_count)
            continue;
        fprintf(page, "<section id=\"s%d\"><h2>%s</h2>\n", s, report->sections[s].title);
        write_blocks(report, &report->sections[s], figures, page);
        fputs("</section>\n", page);
    }
}

static const char *describe_mesh(rv_pool *pool, const rv_model *model) {
    const char *plane = !model->cell_total           ? "2D"
                        : model->setup->plane_stress ? "2D plane stress"
                                                     : "2D plane strain";
    if (model->components != 2)
        plane = model->dimension == 3 ? "3D" : "2D antiplane (SH)";
    rv_strings parts = {0};
    rv_strings_add(pool, &parts, "%s", plane);
    if (model->cell_total)
        rv_strings_add(pool, &parts, "%lld elements of degree %d", (long long)model->cell_total,
                       model->degree);
    if (model->structure && model->structure->member_count)
        rv_strings_add(pool, &parts, "%lld pieces of beams and shells",
                       (long long)model->structure->member_count);
    return rv_strings_join(pool, &parts, " \u00b7 ");
}

static void head_with_the_run(rv_report *report) {
    static const char *const problems[] = {"Soil dynamics", "Linear elasticity", "Elastodynamics",
                                           "Damage", "Natural modes"};
    const rv_model *model = report->job->model;
    const rv_case *setup = model->setup;
    const char *name = rv_path_name(setup->path);
    const char *title = setup->title && *setup->title ? setup->title : name;
    if (report->job->stage.folder)
        title = rv_format(report->pool, "%s: %s", title, report->job->stage.name);
    const char *mesh =
        rv_case_is_column(setup) ? "a 1D column" : describe_mesh(report->pool, model);
    rv_report_set_heading(
        report, title,
        rv_format(report->pool, "%s \u00b7 %s \u00b7 %s", problems[setup->problem], mesh, name));
}

static void write_title_block(const rv_report *report, FILE *page) {
    const rv_requests *given = report->job->model->setup->requests;
    const char *const entries[][2] = {
        {"Project", given->project}, {"Author", given->author}, {"Date", given->date}};
    for (int i = 0; i < RV_LENGTH(entries); i++)
        if (*entries[i][1])
            fprintf(page, "<span class=\"entry\"><i>%s</i>%s</span>", entries[i][0],
                    rv_markup_escape(report->pool, entries[i][1]));
}

static void write_head(rv_report *report, FILE *page) {
    if (!report->title)
        head_with_the_run(report);
    fprintf(page,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
            "img-src data:; style-src 'unsafe-inline'\">\n"
            "<title>%s</title>\n<style>\n%s%s</style></head>\n<body><main>\n"
            "<header><p class=\"brand\">Ravine " RV_VERSION " report</p><h1>%s</h1>\n"
            "<p>%s</p>",
            report->title, rv_report_style, rv_report_media_style, report->title, report->subtitle);
    if (report->job->model)
        write_title_block(report, page);
    fputs("</header>\n", page);
}

bool rv_report_write(rv_report *report, rv_strings *warnings) {
    const rv_post_job *job = report->job;
    rv_error failure = {0};
    rv_strings figures = rv_figure_batch_finish(report->batch, &failure);
    if (!rv_ok(&failure)) {
        rv_strings_add(job->pool, warnings, "the report lacks figures: %s, then run %s",
                       failure.message, rv_post_command(job));
        rv_report_verdict(report, RV_GRADE_NOTE, "Figures", "Figures are missing: %s.",
                          failure.message);
    }
    rv_post_remove(job, "plots", "*.svg");
    FILE *page = rv_post_open(job, page_name);
    if (!page)
        return false;
    write_head(report, page);
    write_opening(report, &figures, page);
    write_sections(report, &figures, page);
    fputs("</main></body></html>\n", page);
    return rv_post_close(job, page_name, page);
}
