#include "people.h"

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

extern IMAGE_DOS_HEADER __ImageBase;

enum { PATH_LENGTH = 1024 };

/* A file that the user has named counts even if it is missing, so that they hear of it. */
static int find_model(wchar_t path[PATH_LENGTH]) {
    static const wchar_t NAME[] = L"Seamlight.onnx";
    DWORD length = GetEnvironmentVariableW(L"SEAMLIGHT_FACE_MODEL", path, PATH_LENGTH);
    if (length > 0 && length < PATH_LENGTH) return 1;
    DWORD room = PATH_LENGTH - sizeof NAME / sizeof *NAME;
    length = GetModuleFileNameW((HMODULE)&__ImageBase, path, room);
    wchar_t *folder_end = length > 0 && length < room ? wcsrchr(path, L'\\') : NULL;
    if (!folder_end) return 0;
    wcscpy(folder_end + 1, NAME);
    return GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES;
}

int has_face_model(void) {
    wchar_t path[PATH_LENGTH];
    return find_model(path);
}

seamlight_status use_face_model(seamlight_context *context, char message[256]) {
    wchar_t path[PATH_LENGTH];
    char utf8[3 * PATH_LENGTH] = "";
    seamlight_face_model *model = NULL;
    if (find_model(path)) WideCharToMultiByte(CP_UTF8, 0, path, -1, utf8, sizeof utf8, NULL, NULL);
    seamlight_status status = seamlight_face_model_read(context, utf8, &model);
    if (!status) status = seamlight_set_face_model(context, model);
    if (status) snprintf(message, 256, "the face model cannot be used: %s", seamlight_last_error(context));
    seamlight_face_model_free(model);
    return status;
}
