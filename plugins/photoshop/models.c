#include "models.h"

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

extern IMAGE_DOS_HEADER __ImageBase;

enum { PATH_LENGTH = 1024 };

/* A file that the user has named counts even if it is missing, so that they hear of it. */
static int is_named_by(const wchar_t *variable, wchar_t path[PATH_LENGTH]) {
    DWORD length = GetEnvironmentVariableW(variable, path, PATH_LENGTH);
    return length > 0 && length < PATH_LENGTH;
}

static int is_beside_filter(wchar_t path[PATH_LENGTH]) {
    static const wchar_t NAME[] = L"Seamlight.onnx";
    DWORD room = PATH_LENGTH - sizeof NAME / sizeof *NAME;
    DWORD length = GetModuleFileNameW((HMODULE)&__ImageBase, path, room);
    wchar_t *folder_end = length > 0 && length < room ? wcsrchr(path, L'\\') : NULL;
    if (!folder_end) return 0;
    wcscpy(folder_end + 1, NAME);
    return GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES;
}

static int is_in_folder(const wchar_t *pattern, wchar_t path[PATH_LENGTH]) {
    static const wchar_t FOLDER[] = L"\\seamlight\\models\\";
    DWORD room = PATH_LENGTH - sizeof FOLDER / sizeof *FOLDER - MAX_PATH;
    DWORD length = GetEnvironmentVariableW(L"APPDATA", path, room);
    if (length == 0 || length >= room) return 0;
    wchar_t *name = path + wcslen(wcscat(path, FOLDER));
    wcscpy(name, pattern);
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(path, &found);
    if (search == INVALID_HANDLE_VALUE) return 0;
    FindClose(search);
    wcscpy(name, found.cFileName);
    return 1;
}

static int to_utf8(const wchar_t *path, char utf8[3 * PATH_LENGTH]) {
    return WideCharToMultiByte(CP_UTF8, 0, path, -1, utf8, 3 * PATH_LENGTH, NULL, NULL) > 0;
}

static int find_face_model(char utf8[3 * PATH_LENGTH]) {
    wchar_t path[PATH_LENGTH];
    return (is_named_by(L"SEAMLIGHT_FACE_MODEL", path) || is_beside_filter(path) || is_in_folder(L"*yunet*.onnx", path)) && to_utf8(path, utf8);
}

static int find_subject_model(char utf8[3 * PATH_LENGTH]) {
    wchar_t path[PATH_LENGTH];
    return (is_named_by(L"SEAMLIGHT_SUBJECT_MODEL", path) || is_in_folder(L"*u2netp*.onnx", path)) && to_utf8(path, utf8);
}

int has_face_model(void) {
    char path[3 * PATH_LENGTH];
    return find_face_model(path);
}

int has_subject_model(void) {
    char path[3 * PATH_LENGTH];
    return find_subject_model(path);
}

seamlight_status use_face_model(seamlight_context *context, char message[256]) {
    char path[3 * PATH_LENGTH];
    seamlight_face_model *model = NULL;
    seamlight_status status = find_face_model(path) ? seamlight_face_model_read(context, path, &model) : SEAMLIGHT_OK;
    if (!status) status = seamlight_set_face_model(context, model);
    if (status) snprintf(message, 256, "the face model cannot be used: %s", seamlight_last_error(context));
    seamlight_face_model_free(model);
    return status;
}

seamlight_status use_subject_model(seamlight_context *context, char message[256]) {
    char path[3 * PATH_LENGTH];
    seamlight_subject_model *model = NULL;
    seamlight_status status = find_subject_model(path) ? seamlight_subject_model_read(context, path, &model) : SEAMLIGHT_OK;
    if (!status) status = seamlight_set_subject_model(context, model);
    if (status) snprintf(message, 256, "the subject model cannot be used: %s", seamlight_last_error(context));
    seamlight_subject_model_free(model);
    return status;
}
